"""Reruns the jobs that read a user's file when its content changes, whatever its date.

Snakemake notices only an input that is newer than the output, and `mv`, `cp -p`, `rsync` and `tar`
all keep old dates. So every rule gets a param with a digest of the inputs that no rule makes.
"""

import re
import zlib
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any

Rule = Any  # Snakemake's

_READS = re.compile(r"\.(f(ast)?q|sam|bam|cram)(\.\w+)?$", re.IGNORECASE)
_INDEXES = (".bai", ".csi", ".crai")
_BLOCK = 1 << 14
_BLOCKS_OF_READS = 8  # a cohort has thousands of files, and no one edits reads by hand
_BLOCKS_OF_OTHERS = 4096


def track_sources(rules: Sequence[Rule]) -> None:
    """To be called once all the rules are defined."""

    @cache
    def is_made(path: str) -> bool:
        return "results/" in path and any(rule.is_producer(path) for rule in rules)

    for rule in rules:
        if rule.output:
            rule.set_params(sources=_sources_param(rule, is_made))


def _sources_param(rule: Rule, is_made: Callable[[str], bool]) -> Callable[[Any], dict[str, str]]:
    """Snakemake ignores a param that is a function of `input`, so this finds the files itself."""

    def sources(wildcards: Any) -> dict[str, str]:
        inputs = rule.expand_input(dict(wildcards.items()))[0]
        given = (Path(path) for path in inputs if not is_made(str(path)))
        return {str(file): digest(file) for path in given for file in _files(path)}

    return sources


def _files(path: Path) -> Iterator[Path]:
    """A file with the index beside it, or a folder's files. Pipes are left unread."""
    if path.is_dir():
        found = sorted(path.iterdir())
    elif path.suffix.lower() in (".bam", ".cram"):
        stems = (path, path.with_suffix(""))
        found = [path, *(Path(f"{stem}{suffix}") for stem in stems for suffix in _INDEXES)]
    else:
        found = [path]
    return filter(Path.is_file, found)


@cache
def digest(file: Path) -> str:
    """The size, and a checksum of evenly spread blocks, which cover a small file whole."""
    size, checksum = file.stat().st_size, 0
    most = _BLOCKS_OF_READS if _READS.search(file.name) else _BLOCKS_OF_OTHERS
    steps = max(min(size // _BLOCK, most - 1), 1)
    with file.open("rb", buffering=0) as stream:
        for step in range(steps + 1):
            stream.seek(max(size - _BLOCK, 0) * step // steps)
            checksum = zlib.crc32(stream.read(_BLOCK), checksum)
    return f"{size}:{checksum:08x}"
