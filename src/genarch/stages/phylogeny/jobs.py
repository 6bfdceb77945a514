"""A phylogeny's entry as the files and settings of its rules."""

import glob
import re
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from genarch.config.completion import Settings
from genarch.config.names import path_name
from genarch.errors import InputError, nearest
from genarch.workflow.old_schemas import load_schema

Source = dict[str, Any]  # a file's `path` and how to read it

TREE_FILES = [
    "tree.nwk",
    "distances.tsv",
    "distances.phy",
    "similarities.tsv",
    "leaves.tsv",
    "alignments.tsv",
    "rounds.tsv",
]
_TREE_KEYS = ["similarity", "tree", "merge", "replicates", "error_model", "mers", "soma"]
_SUFFIXES = "fa|fas|fasta|fna|fsa|gb|gbk|gbff|genbank|cmap|xml|opt|silico|maps|valouev|matrix"
_IN_A_FOLDER = re.compile(rf"[^.].*\.(?:{_SUFFIXES})(?:\.b?gz)?", re.IGNORECASE)
_EXTENSIONS = re.compile(rf"(?<=.)(?:\.(?:{_SUFFIXES}|fq|fastq|txt|tsv|csv|b?gz))+$", re.IGNORECASE)


def result_files(entry: Mapping[str, Any]) -> list[str]:
    return [*TREE_FILES, "maps.json", *(["tree_distances.tsv"] if entry["compare_to"] else [])]


def map_settings(name: str, entry: Mapping[str, Any], settings: Settings) -> Settings:
    _check_loci(name, entry, settings["loci"])
    noise = entry["noise"] | {"seed": settings["seed"]} if "noise" in entry else None
    sources = list_sources(name, entry)
    return {"name": name, "sources": sources, "enzyme": entry["enzyme"], "noise": noise}


def tree_settings(entry: Mapping[str, Any], seed: int) -> Settings:
    return {key: entry[key] for key in _TREE_KEYS} | {"seed": seed}


def file_label(path: str) -> str:
    """Return the file's name less its extensions. A version such as the .2 of GCF_5845.2 stays."""
    return _EXTENSIONS.sub("", Path(path).name)


def list_sources(name: str, entry: Mapping[str, Any]) -> list[Source]:
    """Expand folders, patterns and loci. Each file comes once, and in a fixed order."""
    schema = load_schema("phylogenies.schema.yaml")["properties"]["inputs"]["items"]["properties"]
    defaults = {key: option.get("default") for key, option in schema.items()}
    sources = {}
    for given in entry["inputs"]:
        item = {"path": given} if isinstance(given, str) else given
        options = defaults | {"circular": entry["circular"]} | item
        if "locus" in item:
            paths = [f"results/panels/{path_name(item['locus'])}/panel.fa"]
            options |= {"records": "leaves", "circular": item.get("circular", False)}
        else:
            paths = _files(name, item["path"])
        for path in paths:
            # A file named on its own keeps its options, even if a listed folder holds it too.
            if path not in sources or len(paths) == 1:
                sources[path] = options | {"path": path}
    if braced := [path for path in sources if re.search("{.*}", path)]:
        raise InputError(
            f"{braced[0]}: Snakemake takes braces in a path for a wildcard. Rename it."
        )
    return [sources[path] for path in sorted(sources)]


def _check_loci(name: str, entry: Mapping[str, Any], loci: Collection[str]) -> None:
    for item in entry["inputs"]:
        if isinstance(item, dict) and "locus" in item and item["locus"] not in loci:
            raise InputError(
                f"phylogenies.{name}: there is no locus '{item['locus']}'. "
                f"{nearest(item['locus'], list(loci)) or 'Add it under `loci`.'}"
            )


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
