"""The files of the search for paralogs."""

import hashlib
import os
from typing import NamedTuple

from genarch.stages.panels.settings import Config, panel_path

SEARCH = "results/searches/{name}"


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


def searches(config: Config) -> dict[str, Search]:
    """By the wildcard that stands for each file."""
    found: dict[str, Search] = {}
    for locus in sorted(config.loci):
        for name, file in {_name(f): f for f in config.loci[locus].searched_files}.items():
            found.setdefault(name, Search(file, [])).loci.append(locus)
    return found


def search_path(file: str) -> str:
    return SEARCH.format(name=_name(file))


def _name(file: str) -> str:
    """The same for `./a.fa` and `a.fa`, and when the working directory is moved."""
    return hashlib.sha256(os.fsencode(os.path.normpath(file))).hexdigest()[:12]
