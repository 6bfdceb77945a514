"""Two long, similar sequences side by side: a chain of shared landmarks, and what lies between.

A chain takes landmarks that rise in both sequences. Each scores 1; a step to a nearby diagonal
costs 1, and a jump to any other costs `JUMP`, so that a gene is gained or lost in one piece:

    best[p] = 1 + max(0, best[on p's diagonal], best[near it] - 1, best[anywhere before] - JUMP)
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from genarch.jit import kernel
from genarch.panel.landmarks import landmarks_of
from genarch.sequence.dna import Codes
from genarch.sequence.reads import Indices, offsets_of

JUMP = 12
_NEAR_BITS = 6
_MAX_OCCURRENCES = 8
_OVERHANG = 200  # compared beyond the chain's ends, on their diagonals


@dataclass(frozen=True)
class Marked:
    codes: Codes
    positions: Indices
    keys: Indices

    @classmethod
    def of(cls, codes: Codes) -> Self:
        positions, hashes, is_forward = landmarks_of(codes)
        return cls(codes, positions, 2 * hashes + is_forward)

    @cached_property
    def order(self) -> Indices:
        return np.argsort(self.keys, kind="stable")

    def occurrences(self, keys: Indices, most: int = _MAX_OCCURRENCES) -> tuple[Indices, Indices]:
        """(row of `keys`, landmark) for each match. One key's landmarks come last to first."""
        ordered = self.keys[self.order]
        ends = np.searchsorted(ordered, keys, "right")
        counts = ends - np.searchsorted(ordered, keys)
        rows, ranks = expanded(np.where(counts > most, 0, counts))
        return rows, self.order[ends[rows] - 1 - ranks]


def expanded(counts: Indices) -> tuple[Indices, Indices]:
    """(row, rank) for each rank below each row's count."""
    rows = np.repeat(np.arange(len(counts)), counts)
    return rows, np.arange(len(rows)) - offsets_of(counts)[rows]


def chain(first: Marked, second: Marked) -> Indices:
    """[landmark, (position in the first, position in the second)]."""
    rows, ranks = second.occurrences(first.keys)
    points = np.column_stack([first.positions[rows], second.positions[ranks]])
    if not len(points):
        return points
    diagonals = points[:, 0] - points[:, 1]
    diagonals += (1 << _NEAR_BITS) - diagonals.min()
    scores, previous = np.zeros((2, len(points) + 1), dtype=np.int64)  # the last is "none"
    on_diagonal = np.full(diagonals.max() + 1, -1)
    near_diagonal = np.full((diagonals.max() >> _NEAR_BITS) + 2, -1)
    tree = np.full(len(second.keys) + 1, -1)
    _link(rows, ranks, diagonals, on_diagonal, near_diagonal, tree, scores, previous)
    path = np.empty(len(points), dtype=np.int64)
    return points[path[_trace(previous, int(np.argmax(scores)), path) :]]


def differences(first: Marked, second: Marked, distance: int) -> Indices:
    """[difference, (start, end, start in the second, end there)], `distance` or more apart."""
    points = chain(first, second)
    if not len(points):
        return np.empty((0, 4), dtype=np.int64)
    before = min(*points[0], _OVERHANG)
    after = min(len(first.codes) - points[-1, 0], len(second.codes) - points[-1, 1], _OVERHANG)
    points = np.vstack([points[0] - before, points, points[-1] + after])
    found = np.empty((len(points), 4), dtype=np.int64)
    return found[: _compare(first.codes, second.codes, points, distance, found)]


@kernel
def _link(
    rows: Indices,
    ranks: Indices,
    diagonals: Indices,
    on_diagonal: Indices,
    near_diagonal: Indices,
    tree: Indices,
    scores: Indices,
    previous: Indices,
) -> None:
    """`tree` is a Fenwick tree of the best point so far, by rank in the second sequence."""
    for point in range(len(rows)):
        best, source = 0, -1
        node = ranks[point]
        while node:
            if scores[tree[node]] - JUMP > best:
                best, source = scores[tree[node]] - JUMP, tree[node]
            node &= node - 1
        band = diagonals[point] >> _NEAR_BITS
        for neighbour in range(band - 1, band + 2):
            near = near_diagonal[neighbour]
            if scores[near] - 1 > best and rows[near] < rows[point] and ranks[near] < ranks[point]:
                best, source = scores[near] - 1, near
        if scores[on_diagonal[diagonals[point]]] >= best:
            source = on_diagonal[diagonals[point]]
            best = scores[source]
        scores[point], previous[point] = best + 1, source
        on_diagonal[diagonals[point]] = point
        if scores[point] > scores[near_diagonal[band]]:
            near_diagonal[band] = point
        node = ranks[point] + 1
        while node < len(tree):
            if scores[point] > scores[tree[node]]:
                tree[node] = point
            node += node & -node


@kernel
def _trace(previous: Indices, point: int, path: Indices) -> int:
    """Fills `path` from its end, and returns where it starts."""
    first = len(path)
    while point >= 0:
        first -= 1
        path[first], point = point, previous[point]
    return first


@kernel
def _compare(first: Codes, second: Codes, points: Indices, distance: int, found: Indices) -> int:
    count = 0
    for step in range(len(points) - 1):
        start, other_start = points[step, 0], points[step, 1]
        end, other_end = points[step + 1, 0], points[step + 1, 1]
        while start < end and other_start < other_end and first[start] == second[other_start]:
            start, other_start = start + 1, other_start + 1
        while start < end and other_start < other_end and first[end - 1] == second[other_end - 1]:
            end, other_end = end - 1, other_end - 1
        if start == end and other_start == other_end:
            continue
        if count == 0 or start - found[count - 1, 1] >= distance:
            found[count, 0], found[count, 2] = start, other_start
            count += 1
        found[count - 1, 1], found[count - 1, 3] = end, other_end
    return count
