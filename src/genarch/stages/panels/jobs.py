"""The files of the search for paralogs."""

import hashlib
import os
from typing import NamedTuple

from genarch.stages.panels.settings import Config, panel_path


class Search(NamedTuple):
    """One pass over a file, for all the loci that name it."""

    file: str
    loci: list[str]

    @property
    def panels(self) -> list[str]:
        return [panel_path(locus) for locus in self.loci]


def paralog_files(config: Config, locus: str) -> list[str]:
    """The locus's paralogs.fa, if it has a `reference` or `decoys`."""
    return [panel_path(locus, "paralogs.fa")] if config.loci[locus].searched_files else []


def search_names(config: Config) -> dict[str, str]:
    """The wildcard for each file, which links and other spellings of its path share.

    It comes from a path as the config has it, so moving the working directory reruns nothing.
    """
    names: dict[str, str] = {}
    files = sorted({file for entry in config.loci.values() for file in entry.searched_files})
    return {file: names.setdefault(os.path.realpath(file), _digest(file)) for file in files}


def searches(config: Config) -> dict[str, Search]:
    names = search_names(config)
    found = {name: Search(file, []) for file, name in names.items()}
    for locus in sorted(config.loci):
        for name in {names[file] for file in config.loci[locus].searched_files}:
            found[name].loci.append(locus)
    return found


def _digest(file: str) -> str:
    return hashlib.sha256(os.fsencode(file)).hexdigest()[:12]
