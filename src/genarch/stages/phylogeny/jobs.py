"""A phylogeny's entry as the files and settings of its rules."""

import glob
import re
from dataclasses import dataclass
from pathlib import Path

from genarch.capo.settings import Method
from genarch.config.settings import only
from genarch.errors import InputError
from genarch.simulate.settings import MapNoise
from genarch.stages.panels.settings import panel_path
from genarch.stages.phylogeny.settings import AllowedErrors, Enzymes, Input, Phylogeny

TREE_FILES = [
    "tree.nwk",
    "distances.tsv",
    "distances.phy",
    "similarities.tsv",
    "leaves.tsv",
    "alignments.tsv",
    "rounds.tsv",
]
_SUFFIXES = "fa|fas|fasta|fna|fsa|gb|gbk|gbff|genbank|cmap|xml|opt|silico|maps|valouev|matrix"
_IN_A_FOLDER = re.compile(rf"[^.].*\.(?:{_SUFFIXES})(?:\.b?gz)?", re.IGNORECASE)
_EXTENSIONS = re.compile(rf"(?<=.)(?:\.(?:{_SUFFIXES}|fq|fastq|txt|tsv|csv|b?gz))+$", re.IGNORECASE)


@dataclass(frozen=True)
class Source:
    """One file of an `Input`, and how to read it."""

    path: str
    name: str
    records: str
    format: str
    unit: str
    enzyme: Enzymes
    circular: bool
    is_panel: bool


@dataclass(frozen=True)
class MapsJob:
    name: str
    sources: tuple[Source, ...]
    enzyme: Enzymes
    noise: MapNoise | None
    seed: int


@dataclass(frozen=True)
class TreeJob:
    method: Method
    errors: AllowedErrors
    seed: int


def maps_job(name: str, entry: Phylogeny, seed: int) -> MapsJob:
    """Only noise needs the seed, so without it a new seed collects nothing again."""
    sources = _sources(name, entry)
    return MapsJob(name, sources, entry.enzyme, entry.noise, seed if entry.noise else 0)


def tree_job(entry: Phylogeny, seed: int) -> TreeJob:
    return TreeJob(only(Method, entry), entry.error_model, seed)


def result_files(entry: Phylogeny) -> list[str]:
    return [*TREE_FILES, "maps.json", *(["tree_distances.tsv"] if entry.compare_to else [])]


def file_label(path: str) -> str:
    """Return the file's name less its extensions. A version such as the .2 of GCF_5845.2 stays."""
    return _EXTENSIONS.sub("", Path(path).name)


def _sources(name: str, entry: Phylogeny) -> tuple[Source, ...]:
    """Expand folders, patterns and loci. Each file comes once, and in a fixed order."""
    items: dict[str, Input] = {}
    for given in entry.inputs:
        item = Input(path=given) if isinstance(given, str) else given
        paths = _files(name, item.path) if item.path else [panel_path(str(item.locus))]
        # A file named on its own keeps its options, even if a listed folder holds it too.
        items |= {path: item for path in paths if path not in items or len(paths) == 1}
    return tuple(_source(path, items[path], entry.circular) for path in sorted(items))


def _source(path: str, item: Input, usually_circular: bool) -> Source:
    is_panel = item.path is None
    records, format = ("leaves", "sequence") if is_panel else (item.records, item.format)
    circular = usually_circular and not is_panel if item.circular is None else item.circular
    name = str(item.name or "")
    return Source(path, name, records, format, item.unit, item.enzyme, circular, is_panel)


def _files(name: str, given: str) -> list[str]:
    path = Path(given)
    if path.is_dir():
        found = [
            str(f) for f in path.iterdir() if _IN_A_FOLDER.fullmatch(f.name) and not f.is_dir()
        ]
        fix = f"Files there must end in .{_SUFFIXES.replace('|', ', .')}, with or without .gz."
    elif glob.has_magic(given) and not path.exists():
        found = [str(Path(match)) for match in glob.glob(given)]  # noqa: PTH207 (may be absolute)
        fix = f"Relative paths start from {Path.cwd()}."
    else:
        return [str(path)]
    if not found:
        raise InputError(f"phylogenies.{name}: no genome or map is in '{given}'. {fix}")
    return found
