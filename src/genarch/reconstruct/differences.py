"""What differs between two long, similar sequences: the bases between their chained landmarks."""

import numpy as np

from genarch.jit import kernel
from genarch.sequence.arrays import Indices
from genarch.sequence.chaining import best_chain
from genarch.sequence.dna import Codes
from genarch.sequence.seeds import Sketch

_OVERHANG = 200  # compared beyond the chain's ends, on their diagonals


def differences(first: Sketch, second: Sketch, distance: int) -> Indices:
    """[difference, (start, end, start in the second, end there)], `distance` or more apart."""
    points = best_chain(first, second)
    if not len(points):
        return np.empty((0, 4), dtype=np.int64)
    before = min(*points[0], _OVERHANG)
    after = min(len(first.codes) - points[-1, 0], len(second.codes) - points[-1, 1], _OVERHANG)
    points = np.vstack([points[0] - before, points, points[-1] + after])
    found = np.empty((len(points), 4), dtype=np.int64)
    return found[: _compare(first.codes, second.codes, points, distance, found)]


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
