"""The `compare` stage: what a config entry means, and its checks. The jobs are in the submodules.

Each query genome is searched against the target by a job of its own (`search`), and one more job
joins their tables (`merge`).
"""

import re
from pathlib import PurePath

from genarch.config.completion import Settings
from genarch.config.names import by_path_name, path_name
from genarch.errors import InputError, nearest
from genarch.formats.text import require_file
from genarch.workflow.resources import Resource, growing

JOINED_FILES = [
    "matches.tsv",
    "matches.paf",
    "matches.bed",
    "synteny.tsv",
    "gene_pairs.tsv",
    "accuracy.tsv",
]
COMPARISON_FILES = [*JOINED_FILES, "genes.tsv"]
SEARCH_FILES = [*COMPARISON_FILES, "query.bed", "summary.json"]

_MAX_GAPPED_K = 5  # two mers must pack into one integer
_FILE_KEYS = ("file", "annotation", "mask", "genes")
_EXTENSIONS = re.compile(r"(\.(fa|fas|fasta|fna|gb|gbk|gbff|genbank))?(\.b?gz)?$", re.IGNORECASE)


def check(name: str, entry: Settings) -> None:
    where = f"comparisons.{name}"
    if entry["scheme"] == "III" and entry["k"] != "auto" and entry["k"] > _MAX_GAPPED_K:
        raise InputError(
            f"{where}: scheme III pairs two mers, so set k to {_MAX_GAPPED_K} or less."
        )
    for genome in _given_genomes(entry):
        for key in _FILE_KEYS:
            if key in genome:
                require_file(genome[key])


def plan_searches(name: str, entry: Settings, loci: Settings, seed: int) -> dict[str, Settings]:
    """Each job's settings, keyed by its query's name as a path component."""
    where = f"comparisons.{name}"
    target, *queries = (_completed(where, g, entry, loci) for g in _given_genomes(entry))
    shared = entry | {"target": target, "seed": seed if entry["ties"] == "random" else None}
    searches = {query["name"]: shared | {"query": query} for query in queries}
    if len(searches) < len(queries):
        raise InputError(f"{where}: two query genomes have the same name. Give each a `name`.")
    return by_path_name(searches)


def input_files(search: Settings) -> dict[str, str]:
    """The files that a search reads, by names such as `target_file` and `query_mask`."""
    sides = ("target", "query")
    return {f"{s}_{key}": search[s][key] for s in sides for key in _FILE_KEYS if key in search[s]}


def search_memory(search: Settings) -> Resource:
    """The tables' own setting, plus the translated genomes and their candidate matches."""
    zipped = any(file.endswith("gz") for file in input_files(search).values())
    return growing(700 + search["memory_mb"], per_input_mb=30 if zipped else 9)


def _given_genomes(entry: Settings) -> list[Settings]:
    queries = entry["query"] if isinstance(entry["query"], list) else [entry["query"]]
    return [{"file": g} if isinstance(g, str) else g for g in (entry["target"], *queries)]


def _completed(where: str, genome: Settings, entry: Settings, loci: Settings) -> Settings:
    source = genome.keys() & {"file", "locus", "haplotype"}
    if source == {"file"}:
        file_name = PurePath(genome["file"]).name
        found = {"name": " ".join((_EXTENSIONS.sub("", file_name) or file_name).split())}
    elif source == {"locus", "haplotype"}:
        locus, haplotype = str(genome["locus"]), str(genome["haplotype"])
        if locus not in loci:
            hint = nearest(locus, list(loci)) or "Add it."
            raise InputError(f"{where}: `loci` has no locus '{locus}'. {hint}")
        genome = genome | {"locus": locus, "haplotype": haplotype}
        found = {"name": haplotype, "file": f"results/panels/{path_name(locus)}/panel.fa"}
        if "genes" in loci[locus] and "annotation" not in genome:
            found["genes"] = loci[locus]["genes"]
    else:
        raise InputError(f"{where}: give each genome either `file`, or `locus` and `haplotype`.")
    return {key: entry[key] for key in ("genetic_code", "soft_mask")} | found | genome
