"""pair_status.tsv: where each pair's reads lie, and how the pair was used."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from genarch.formats.tables import read_table, write_table
from genarch.formats.text import PathLike
from genarch.scaffold.libraries import Insert, Library
from genarch.scaffold.pairs import STATUSES, pair_table
from genarch.stages.scaffold.stored import SUMMARY, read_placements

COLUMNS = [
    *["library", "pair", "status", "distance"],
    *["contig1", "start1", "strand1", "contig2", "start2", "strand2"],
]


def write_pair_status(
    contigs_table: PathLike, summary: PathLike, placements: Sequence[PathLike], output: PathLike
) -> None:
    write_table(output, COLUMNS, _rows(contigs_table, summary, placements))


def _rows(
    contigs_table: PathLike, summary: PathLike, placements: Sequence[PathLike]
) -> Iterator[list[object]]:
    contigs = read_table(contigs_table, ["contig", "length", "class"])
    contig_names = [row["contig"] for row in contigs]
    lengths = np.array([row.integer("length") for row in contigs])
    is_repeat = np.array([row["class"] == "repeat" for row in contigs])
    libraries, statuses = SUMMARY.read(summary)["libraries"], list(STATUSES)
    for (library, facts), path in zip(libraries.items(), placements, strict=True):
        names, hits = read_placements(path)
        insert = facts["insert"] and Insert(**facts["insert"])
        table = pair_table(Library(hits, len(names)), insert, lengths, is_repeat)
        for pair, (status, nodes, starts, span) in enumerate(zip(*table, strict=True)):
            name = names[pair].tobytes().decode(errors="replace")
            row = [library, name, statuses[status], None if math.isnan(span) else round(span)]
            for node, start in zip(nodes.tolist(), starts.tolist(), strict=True):
                row += [contig_names[node >> 1], start, "+-"[node & 1]] if node >= 0 else [None] * 3
            yield row
