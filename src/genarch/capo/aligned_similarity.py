"""What aligning pairs of maps gives: two similarities, and the stretches that neighbours share.

Shared sites, the default: a site of l bases survives d substitutions a base with chance exp(-l d),
so the share S of sites that two maps have in common gives d = -ln(S) / l (Nei and Li 1979). Maps
stop aligning when about half of their sites differ, so a site outside every alignment counts as
half shared. Distance then rises smoothly to a ceiling, and a prophage weighs less than as many
point changes. A site counts less the likelier it is that a close neighbour hides it.

Aligned length, OpGen's: the share of the two maps' length that SOMA aligns.
"""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from genarch.capo.alignment import REACH, Matches
from genarch.capo.error_model import ErrorModel
from genarch.capo.evidence import ABSENT, SHARED, UNALIGNED, Evidence, fragment_sizes, site_ranges
from genarch.capo.scoring import AlignableMap, LikelihoodScoring, Scoring, SomaScoring
from genarch.formats.maps.records import RestrictionMap
from genarch.sequence.arrays import Bytes, Floats, Indices

UNRELATED = UNALIGNED / SHARED


def shared_sites(
    maps: Sequence[RestrictionMap], errors: ErrorModel, motif_bases: float, threads: int = 1
) -> Evidence:
    """Align each map to the later ones, which should be those with more sites."""
    alignable = [AlignableMap(m, LikelihoodScoring(errors)) for m in maps]
    ranges = site_ranges(maps)
    state = np.full((len(maps), ranges[-1].stop), UNALIGNED, dtype=np.uint8)

    def compare_with_later(i: int) -> None:
        state[i, ranges[i]] = SHARED
        for j in range(i + 1, len(maps)):
            matches = match_sites(alignable[i], alignable[j])
            _mark_sites(state[j, ranges[i]], alignable[i], matches.query, matches.alignment)
            _mark_sites(state[i, ranges[j]], alignable[j], matches.target, matches.alignment)

    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(compare_with_later, range(len(maps))))
    weight = np.concatenate([_visibility(m, errors) for m in maps])
    return Evidence(
        ranges, state, weight, weight, lambda s: -np.log(np.maximum(s, UNRELATED)) / motif_bases
    )


def aligned_length(
    maps: Sequence[RestrictionMap], scoring: SomaScoring, threads: int = 1
) -> Evidence:
    """Align each map to every other, so that all copies of a repeat count as aligned."""
    alignable, ranges = [AlignableMap(m, scoring) for m in maps], site_ranges(maps)
    state = np.full((len(maps), ranges[-1].stop), ABSENT, dtype=np.uint8)

    def compare_with_all(i: int) -> None:
        for j, target in enumerate(alignable):
            matches = alignable[i].align_to(target)
            fragments = _covered(matches.query, matches.alignment)
            state[j, ranges[i]][alignable[i].track.site[fragments]] = SHARED

    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(compare_with_all, range(len(maps))))
    sizes = fragment_sizes(maps)
    return Evidence(ranges, state, sizes, sizes, lambda similarity: 1 - similarity)


def match_sites(query: AlignableMap, target: AlignableMap) -> Matches:
    """Align two maps one to one: a site matched twice stays in the longer alignment."""
    matches = query.align_to(target)
    if not len(matches.query):
        return matches
    kept = np.argsort(-np.bincount(matches.alignment)[matches.alignment], kind="stable")
    for sites in (query.track.site[matches.query], target.track.site[matches.target]):
        kept = kept[np.sort(np.unique(sites[kept], return_index=True)[1])]
    kept.sort()
    # An alignment that loses a match is cut in two there.
    starts = (np.diff(kept, prepend=-2) > 1) | (np.diff(matches.alignment[kept], prepend=-1) > 0)
    return Matches(matches.query[kept], matches.target[kept], np.cumsum(starts) - 1)


def _mark_sites(state: Bytes, owner: AlignableMap, columns: Indices, alignment: Indices) -> None:
    if len(columns):
        state[owner.track.site[_covered(columns, alignment)]] = ABSENT
        state[owner.track.site[columns]] = SHARED


def _covered(columns: Indices, alignment: Indices) -> Indices:
    """Return the columns from the start of each step up to, but without, its end."""
    inside = columns[:-1, None] + np.arange(REACH)
    same_alignment = alignment[:-1, None] == alignment[1:, None]
    return inside[(inside < columns[1:, None]) & same_alignment]


def _visibility(restriction_map: RestrictionMap, errors: ErrorModel) -> Floats:
    gaps = np.diff(restriction_map.positions(), prepend=-np.inf, append=np.inf)
    return 1 - errors.unresolved(np.minimum(gaps[:-1], gaps[1:]))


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
