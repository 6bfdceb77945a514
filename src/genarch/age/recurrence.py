"""The paper's recurrences 8 and 9 with affine gaps, one anti-diagonal at a time.

Rows i count reference letters and columns j contig letters. Each flank is a layer of four tracks:

    DELETION(i,j)  = max(SCORE(i-1,j) + open, DELETION(i-1,j) + extend)
    INSERTION(i,j) = max(SCORE(i,j-1) + open, INSERTION(i,j-1) + extend)
    SCORE(i,j)     = max(SCORE(i-1,j-1) + pair(i,j), DELETION(i,j), INSERTION(i,j), floor(i,j))
    BEST(i,j)      = max(SCORE(i,j), BEST(i-1,j), BEST(i,j-1))

The floor of a layer is BEST of the layer before it, which makes the excision free. The first
layer's floor is given per column. A layer that may not skip contig letters drops BEST(i,j-1).

A plane holds one anti-diagonal. Its CORNER track keeps SCORE(i,j-1), the next anti-diagonal's
SCORE(i-1,j-1), so one plane is all there is to remember. Planes are flat, in the order
[vector of columns][layer][track][lane], which lets the inner loop work from one pointer. Vectors
overrun the matrix on both sides, into cells that no cell inside can gain from.
"""

from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from genarch.age.lanes import (
    LANES,
    add,
    load,
    look_up,
    maximum,
    repeat,
    shift_in,
    store,
    where_equal,
)
from genarch.jit import kernel
from genarch.sequence.arrays import Flags

Scores = NDArray[Any]  # int16 where the scores fit, else int32

LAYER_SIZE = 5 * LANES
SCORE, DELETION, INSERTION, BEST, CORNER = range(0, LAYER_SIZE, LANES)  # offsets within a layer
MATCH, MISMATCH, OPEN, EXTEND, WILDCARD, IMPOSSIBLE = range(6)
ZERO = cast(int, np.int64(0))  # Numba compiles a callee once more for a literal 0


class Problem(NamedTuple):
    """The kernels' view of two sequences and a model. Every Scores array has the same type."""

    reference: Scores  # backwards, so that it runs with j along an anti-diagonal; LANES of padding
    contig: Scores  # letter j is at index j
    floor: Scores
    costs: Scores  # indexed by MATCH (the best pair score) to IMPOSSIBLE
    matrix: Scores  # flat, indexed by the sum of two codes; empty for match and mismatch scoring
    skips_contig: Flags  # per layer
    rows: int
    columns: int


@kernel
def cell(layers: int, layer: int, column: int) -> int:
    """The index of a layer's SCORE in a plane, counted from column 0."""
    return (column // LANES * layers + layer) * LAYER_SIZE + column % LANES


@kernel
def advance(
    problem: Problem, planes: Scores, old: int, new: int, diagonal: int, first: int, last: int
) -> None:
    """Compute columns `first` to `last` of an anti-diagonal from the one before it.

    `old` and `new` are where column 0 of each would lie in `planes`. They may be equal.
    """
    reference, contig, floors, costs, matrix, skips_contig, rows, _ = problem
    match, mismatch = repeat(costs[MATCH]), repeat(costs[MISMATCH])
    gap_open, gap_extend = repeat(costs[OPEN]), repeat(costs[EXTEND])
    wildcard, zero = repeat(costs[WILDCARD]), repeat(costs.dtype.type(0))
    vector_size = len(skips_contig) * LAYER_SIZE
    # Right to left, so that in place column j-1 is still the old one when j reads it.
    for vector in range(last // LANES, first // LANES - 1, -1):
        column = vector * LANES
        a, b = load(reference, LANES + rows - diagonal + column), load(contig, column)
        if matrix.size:
            pair = look_up(matrix, add(a, b))
        else:
            pair = where_equal(maximum(a, b), wildcard, zero, where_equal(a, b, match, mismatch))
        floor = load(floors, column)
        for layer in range(len(skips_contig)):
            offset = vector * vector_size + layer * LAYER_SIZE
            here, before, out = old + offset, old + offset - vector_size, new + offset
            above = load(planes, here + SCORE)
            left = shift_in(load(planes, before + SCORE), above)
            paired = add(load(planes, here + CORNER), pair)
            deletion = maximum(add(above, gap_open), add(load(planes, here + DELETION), gap_extend))
            insertion = shift_in(load(planes, before + INSERTION), load(planes, here + INSERTION))
            insertion = maximum(add(left, gap_open), add(insertion, gap_extend))
            score = maximum(maximum(paired, floor), maximum(deletion, insertion))
            best = load(planes, here + BEST)
            if skips_contig[layer]:
                best = maximum(best, shift_in(load(planes, before + BEST), best))
            floor = maximum(best, score)
            store(planes, out + SCORE, score)
            store(planes, out + DELETION, deletion)
            store(planes, out + INSERTION, insertion)
            store(planes, out + BEST, floor)
            store(planes, out + CORNER, left)


@kernel
def prune(
    problem: Problem, plane: Scores, base: int, diagonal: int, first: int, last: int, target: int
) -> tuple[int, int]:
    """The columns that the next LANES anti-diagonals need. The rest are marked impossible.

    A cell is dead if its BEST, with a match for every letter left, falls short of the target. If
    all are dead, the range is empty.
    """
    low, high = last + 1, -LANES - 1
    layers, match = len(problem.skips_contig), problem.costs[MATCH]
    for start, stop, step in ((first, last + 1, 1), (last, first - 1, -1)):
        for j in range(start, stop, step):
            # One spare match, for the path that steps diagonally over this anti-diagonal.
            letters = min(problem.rows - diagonal + j, problem.columns - j) + 1
            if plane[base + cell(layers, layers - 1, j) + BEST] + match * letters >= target:
                low, high = min(low, j), max(high, j)
                break
    high = min(high + LANES, problem.columns)
    impossible, vector_size = repeat(problem.costs[IMPOSSIBLE]), layers * LAYER_SIZE
    for vector in range(first // LANES, last // LANES + 1):
        if not low // LANES <= vector <= high // LANES:
            for k in range(0, vector_size, LANES):
                store(plane, base + vector * vector_size + k, impossible)
    return low, high
