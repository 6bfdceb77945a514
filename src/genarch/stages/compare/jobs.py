"""The jobs of a comparison: a `search` for each query genome, and a `merge` of their tables."""

import re
from dataclasses import dataclass
from pathlib import PurePath

from genarch.combat.settings import Settings
from genarch.config.names import by_path_name
from genarch.config.settings import parse, plain
from genarch.errors import InputError, nearest
from genarch.stages.compare.settings import Config, GenomeEntry
from genarch.stages.panels.settings import panel_path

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

_FILE_KEYS = ("file", "annotation", "mask", "genes")
_EXTENSIONS = re.compile(r"(\.(fa|fas|fasta|fna|gb|gbk|gbff|genbank))?(\.b?gz)?$", re.IGNORECASE)


@dataclass(frozen=True, kw_only=True)
class Source:
    """A genome's entry, completed from its comparison and its locus."""

    name: str
    file: str
    genetic_code: int
    soft_mask: bool
    annotation: str | None = None
    mask: str | None = None
    locus: str | None = None
    haplotype: str | None = None
    genes: str | None = None


@dataclass(frozen=True)
class Search:
    target: Source
    query: Source
    settings: Settings


def plan_searches(config: Config, name: str) -> dict[str, Search]:
    """A comparison's searches, keyed by each query's name as a path component."""
    entry = config.comparisons[name]
    target, *queries = (_source(config, name, genome) for genome in entry.genomes)
    settings = Settings.chosen(entry, config.seed if entry.ties == "random" else None)
    searches = {query.name: Search(target, query, settings) for query in queries}
    if len(searches) < len(queries):
        raise InputError(
            f"comparisons.{name}: two query genomes have the same name. Give each a `name`."
        )
    return by_path_name(searches)


def genome_files(search: Search) -> dict[str, str]:
    """The files that a search reads, by names such as `target_file` and `query_mask`."""
    sides = {"target": search.target, "query": search.query}
    files = {f"{side}_{key}": getattr(sides[side], key) for side in sides for key in _FILE_KEYS}
    return {name: file for name, file in files.items() if file is not None}


def _source(config: Config, name: str, genome: GenomeEntry) -> Source:
    where, entry = f"comparisons.{name}", config.comparisons[name]
    given = {key: value for key, value in plain(genome).items() if value is not None}
    inherited = {"genetic_code": entry.genetic_code, "soft_mask": entry.soft_mask}
    kind = given.keys() & {"file", "locus", "haplotype"}
    if kind == {"file"}:
        file_name = PurePath(given["file"]).name
        given.setdefault("name", " ".join((_EXTENSIONS.sub("", file_name) or file_name).split()))
    elif kind == {"locus", "haplotype"}:
        locus, haplotype = str(genome.locus), str(genome.haplotype)
        if locus not in config.loci:
            hint = nearest(locus, config.loci) or "Add it."
            raise InputError(f"{where}: `loci` has no locus '{locus}'. {hint}")
        given.setdefault("name", haplotype)
        given.update(locus=locus, haplotype=haplotype, file=panel_path(locus))
        if genome.annotation is None:
            given["genes"] = config.loci[locus].genes
    else:
        raise InputError(f"{where}: give each genome either `file`, or `locus` and `haplotype`.")
    return parse(Source, inherited | given)
