"""Each map's nearest neighbour, and the stretches over which the two align."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from genarch.capo.aligned_similarity import match_sites
from genarch.capo.scoring import AlignableMap, Scoring
from genarch.formats.maps.records import RestrictionMap
from genarch.sequence.arrays import Floats


class Stretch(NamedTuple):
    """From the first matched site to the last, with each map's contigs laid end to end."""

    start: int
    end: int
    neighbour_start: int
    neighbour_end: int
    strand: str
    matched_sites: int


class Neighbour(NamedTuple):
    name: str
    distance: float
    stretches: list[Stretch]

    @property
    def matched_sites(self) -> int:
        return sum(stretch.matched_sites for stretch in self.stretches)


def nearest_neighbours(
    maps: Sequence[RestrictionMap], distances: Floats, scoring: Scoring
) -> list[Neighbour]:
    alignable = [AlignableMap(m, scoring) for m in maps]
    nearest = (distances + np.diag(np.full(len(maps), np.inf))).argmin(axis=1)
    return [
        Neighbour(maps[j].name, distances.item(i, j), list(_stretches(alignable[i], alignable[j])))
        for i, j in enumerate(nearest)
    ]


def _stretches(query: AlignableMap, target: AlignableMap) -> Iterator[Stretch]:
    matches = match_sites(query, target)
    if not len(matches.query):
        return
    here = query.map.positions()[query.track.site[matches.query]]
    there = target.map.positions()[target.track.site[matches.target]]
    forward = matches.target < target.track.forward_columns
    crosses_origin = (np.diff(here) < 0) | ((np.diff(there) > 0) != forward[1:])
    breaks = np.flatnonzero(crosses_origin | (np.diff(matches.alignment) > 0)) + 1
    for run in np.split(np.arange(len(here)), breaks):
        own, other = here[run].astype(int).tolist(), there[run].astype(int).tolist()
        strand = "+" if forward[run[0]] else "-"
        yield Stretch(min(own), max(own), min(other), max(other), strand, len(run))
