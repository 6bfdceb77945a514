"""Peaks: the cells at which the first flank of an optimal alignment may end.

Nothing above or left of a peak scores more, and its score is within reach of the optimum. The reach
is a match for every letter left, or, once the peaks of the opposite pass are known, their best.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from genarch.age.lanes import LANES, any_at_least, load, maximum
from genarch.age.problem import ONE_FLANK, first_plane, lay_out, padded
from genarch.age.recurrence import BEST, LAYER_SIZE, SCORE, ZERO, Problem, Scores, advance, prune
from genarch.age.scoring import Scoring
from genarch.jit import kernel

MOST_PEAKS = 50_000
Integers = NDArray[np.int64]


@dataclass(frozen=True)
class Peaks:
    cells: Integers  # rows of (i, j, score)
    is_truncated: bool
    by_reference_prefix: Integers  # the best peak within each prefix, listed or not
    by_contig_prefix: Integers


def find_peaks(
    reference: str,
    contig: str,
    *,
    scoring: Scoring,
    total: int,
    ordered: bool,
    partners: Peaks | None = None,
) -> Peaks:
    """`ordered` says that the second flank must follow the first on the reference too."""
    problem = lay_out(reference, contig, scoring, ONE_FLANK)
    plane, base = first_plane(problem, ONE_FLANK)
    if partners:
        row_reach, column_reach = partners.by_reference_prefix, partners.by_contig_prefix
    else:
        row_reach, column_reach = (
            scoring.best_pair * np.arange(len(s) + 1) for s in (reference, contig)
        )
    ceiling = np.iinfo(plane.dtype).max
    minimums = (
        padded(((total - row_reach) * ordered).clip(1, ceiling), LANES, ceiling, plane.dtype),
        padded((total - column_reach[::-1]).clip(1, ceiling), 0, ceiling, plane.dtype),
    )
    bests = np.zeros(len(reference) + 1, np.int64), np.zeros(len(contig) + 1, np.int64)
    cells = np.empty((MOST_PEAKS, 3), np.int64)
    count = _scan(problem, plane, base, total * ordered, minimums, bests, cells)
    return Peaks(cells[:count], count > MOST_PEAKS, *map(np.maximum.accumulate, bests))


@kernel
def _scan(
    problem: Problem,
    plane: Scores,
    base: int,
    target: int,
    minimums: tuple[Scores, Scores],
    bests: tuple[Integers, Integers],
    cells: Integers,
) -> int:
    """Count the peaks and list those that fit. The minimums are laid out like the sequences."""
    row_minimum, column_minimum = minimums
    row_best, column_best = bests
    low, high, count = ZERO, problem.columns, 0
    for diagonal in range(problem.rows + problem.columns + 1):
        first, last = max(low, diagonal - problem.rows), min(high, diagonal)
        if first > last:
            break
        advance(problem, plane, base, base, diagonal, first, last)
        offset = LANES + problem.rows - diagonal
        for vector in range(first // LANES, last // LANES + 1):
            start, here = vector * LANES, base + vector * LAYER_SIZE
            needed = maximum(load(row_minimum, offset + start), load(column_minimum, start))
            if not any_at_least(
                load(plane, here + SCORE), maximum(needed, load(plane, here + BEST))
            ):
                continue
            for j in range(max(start, first), min(start + LANES, last + 1)):
                i, score = diagonal - j, plane[here + SCORE + j - start]
                best = plane[here + BEST + j - start]
                if score >= max(row_minimum[offset + j], column_minimum[j], best):
                    row_best[i] = max(row_best[i], score)
                    column_best[j] = max(column_best[j], score)
                    if count < len(cells):
                        cells[count, 0], cells[count, 1], cells[count, 2] = i, j, score
                    count += 1
        if target > 0 and diagonal % LANES == 0:
            low, high = prune(problem, plane, base, diagonal, first, last, target)
    return count
