"""Each map's nearest neighbour, and the stretches over which the two align."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from genarch.capo.aligned_similarity import match_sites
from genarch.capo.scoring import AlignableMap, Scoring
from genarch.formats.maps.records import RestrictionMap


@dataclass(frozen=True)
class Stretch:
    """From the first matched site to the last, with each map's contigs laid end to end."""

    start: int
    end: int
    neighbour_start: int
    neighbour_end: int
    strand: str
    matched_sites: int


@dataclass(frozen=True)
class Neighbour:
    name: str
    distance: float
    stretches: list[Stretch]

    @property
    def matched_sites(self) -> int:
        return sum(stretch.matched_sites for stretch in self.stretches)


def nearest_neighbours(
    maps: Sequence[RestrictionMap], distances: NDArray[np.float64], scoring: Scoring
) -> list[Neighbour]:
    alignable = [AlignableMap(m, scoring) for m in maps]
    nearest = (distances + np.diag(np.full(len(maps), np.inf))).argmin(axis=1)
    return [
        Neighbour(
            maps[j].name, float(distances[i, j]), list(_stretches(alignable[i], alignable[j]))
        )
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
        ends = (int(end(side[run])) for side in (here, there) for end in (np.min, np.max))
        start, end, neighbour_start, neighbour_end = ends
        strand = "+" if forward[run[0]] else "-"
        yield Stretch(start, end, neighbour_start, neighbour_end, strand, len(run))
