"""The files of a comparison's query genomes, joined in the order of the config."""

import shutil
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from genarch.config.names import user_name
from genarch.formats.tables import read_table, write_table
from genarch.formats.text import replacing
from genarch.stages.compare.jobs import JOINED_FILES


def merge_searches(queries: Sequence[str], output: Path) -> None:
    """`queries` are the folders under `output`/queries."""
    folders = {user_name(query): output / "queries" / query for query in queries}
    for file in JOINED_FILES:
        _concatenate([folder / file for folder in folders.values()], output / file)
    found_in: dict[tuple[str, str], list[str]] = defaultdict(list)
    for genome, folder in folders.items():
        for row in read_table(folder / "genes.tsv", ["gene", "name", "matched"]):
            found_in[row["gene"], row["name"]] += [genome] * row.integer("matched")
    rows = ((*gene, len(genomes), ",".join(genomes)) for gene, genomes in found_in.items())
    write_table(output / "genes.tsv", ["gene", "name", "matched", "genomes"], rows)


def _concatenate(parts: list[Path], whole: Path) -> None:
    with replacing(whole) as scratch, scratch.open("wb") as joined:
        for number, part in enumerate(parts):
            with part.open("rb") as file:
                if number and whole.suffix == ".tsv":
                    file.readline()
                shutil.copyfileobj(file, joined)
