"""Matches in the company of their neighbours: the thesis's chaining filter, and synteny blocks.

Both take matches in record coordinates, sorted by target record and start.
"""

from collections.abc import Iterator

import numpy as np

from genarch.combat.matches import SIDES, Matches
from genarch.sequence.arrays import Flags, Indices, Ints
from genarch.stable_matching import stable_matching

MIN_BLOCK_MATCHES = 3
_MAX_SKIPPED = 50  # matches to elsewhere that a synteny block may pass over
_GAP_IN_SPACINGS = 10
_MIN_GAP = 10_000


def in_chains(matches: Matches, distance: int, size: int) -> Flags:
    """Tell which matches form chains of `size`, by gaps of at most `distance` in both genomes."""
    from scipy.sparse import coo_array, csgraph

    none = np.empty(0, dtype=np.intp)
    earlier, later = np.hstack([(none, none), *_neighbours(matches, distance, len(matches))])
    graph = coo_array((np.ones(len(earlier)), (earlier, later)), shape=(len(matches),) * 2)
    chain = csgraph.connected_components(graph, directed=False)[1]
    return np.bincount(chain)[chain] >= size


def synteny_gap(bases: int, matches: int) -> int:
    """Return a gap that suits the density of matches, wide in mammals and narrow in bacteria."""
    return max(_MIN_GAP, _GAP_IN_SPACINGS * bases // max(matches, 1))


def number_synteny_blocks(matches: Matches, max_gap: int) -> Ints:
    """Number, from 1, the runs of matches in the same order and direction; 0 is for the rest.

    Each match is continued by at most one later match, the closest pairs being joined first.
    """
    earlier, later, distance = _collinear_pairs(matches, max_gap)
    joined = stable_matching(earlier, later, -distance)
    first = np.arange(len(matches))
    first[later[joined]] = earlier[joined]
    while (first != first[first]).any():
        first = first[first]
    is_block = np.bincount(first, minlength=len(first)) >= MIN_BLOCK_MATCHES
    return np.where(is_block, np.cumsum(is_block), 0)[first]


def synteny_blocks(matches: Matches) -> Matches:
    """Merge the matches of each numbered block into one that spans them."""
    members = matches[matches["synteny_block"] > 0]
    members = members[np.argsort(members["synteny_block"], kind="stable")]
    first = np.flatnonzero(np.diff(members["synteny_block"], prepend=0))
    blocks: Matches = members[first]
    for side in SIDES:
        blocks[f"{side}_start"] = np.minimum.reduceat(members[f"{side}_start"], first)
        blocks[f"{side}_end"] = np.maximum.reduceat(members[f"{side}_end"], first)
    for count in "shared_mers", "score", "identical", "columns":
        blocks[count] = np.add.reduceat(members[count], first)
    return blocks


def _collinear_pairs(matches: Matches, max_gap: int) -> Ints:
    """Return rows of earlier, later and distance, less pairs where both have a closer one."""
    forward = ~matches["opposite"]
    target, query = (matches[f"{side}_start"] + matches[f"{side}_end"] for side in SIDES)
    best_ahead, best_behind = np.full((2, len(matches)), np.inf)
    pairs = [np.empty((3, 0), dtype=np.int64)]
    for earlier, later in _neighbours(matches, max_gap, _MAX_SKIPPED + 1):
        rise = query[later] - query[earlier]
        distance = np.abs(target[later] - target[earlier]) + np.abs(rise)
        collinear = (forward[earlier] == (rise > 0)) & (forward[later] == (rise > 0))
        kept = collinear & (distance < np.maximum(best_ahead[earlier], best_behind[later]))
        pairs.append(np.stack((earlier, later, distance))[:, kept])
        np.minimum.at(best_ahead, earlier[kept], distance[kept].astype(np.float64))
        np.minimum.at(best_behind, later[kept], distance[kept].astype(np.float64))
    return np.hstack(pairs)


def _neighbours(matches: Matches, max_gap: int, max_lag: int) -> Iterator[tuple[Indices, Indices]]:
    """Yield the pairs of matches within `max_gap` in both genomes: adjacent rows, then farther."""
    target, start, end = (matches[f"target_{field}"] for field in ("record", "start", "end"))
    query, query_start, query_end = (matches[f"query_{f}"] for f in ("record", "start", "end"))
    earlier = np.arange(len(matches))
    for lag in range(1, max_lag + 1):
        earlier = earlier[earlier + lag < len(matches)]
        later = earlier + lag
        near = (target[earlier] == target[later]) & (start[later] - end[earlier] <= max_gap)
        earlier, later = earlier[near], later[near]
        if not len(earlier):
            return
        gap = np.maximum(
            query_start[later] - query_end[earlier], query_start[earlier] - query_end[later]
        )
        near = (query[earlier] == query[later]) & (gap <= max_gap)
        yield earlier[near], later[near]
