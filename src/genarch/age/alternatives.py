"""The other junctions that reach an alignment's optimal score.

A peak is a cell at which the first flank of an optimal alignment may end. Nothing above or left of
it scores more, and its score is within reach of the optimum. The reach is a match for every letter
left, or, once the peaks of the opposite pass are known, their best.

Each peak of the forward pass is paired with the peaks of the backward pass that lie beyond it and
make up the score. Junctions that only slide along identical sequence count as one.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from genarch.age.alignment import Alignment, Junction, Mode
from genarch.age.lanes import LANES, any_at_least, load, maximum
from genarch.age.problem import ONE_FLANK, Cell, lay_out, padded
from genarch.age.recurrence import BEST, LAYER_SIZE, SCORE, ZERO, Problem, Scores, advance, prune
from genarch.jit import kernel
from genarch.sequence.arrays import Ints

MOST_ALTERNATIVES = 100
MOST_PEAKS = 50_000
_Minimums = tuple[Scores, Scores]  # of a peak, by row and by column, laid out like the sequences


class _Peaks(NamedTuple):
    cells: Ints  # rows of (i, j, score)
    row_best: Ints  # of all peaks, listed or not
    column_best: Ints
    is_truncated: bool = False


def alternative_junctions(alignment: Alignment) -> list[Junction]:
    """Up to MOST_ALTERNATIVES, for a local alignment with one excision."""
    if len(alignment.flanks) != 2 or alignment.mode is Mode.SPLICE:
        return []
    [own] = alignment.junctions
    found = []
    for (i, j), (k, m), slide in _optimal_pairs(alignment):
        for_own = own.contig_start - j
        if 0 <= for_own <= slide and own == _junction(alignment, i, j, k, m, for_own):
            continue
        found.append(_junction(alignment, i, j, k, m, 0))
        if len(found) == MOST_ALTERNATIVES:
            break
    return found


def _junction(alignment: Alignment, i: int, j: int, k: int, m: int, slide: int) -> Junction:
    """From cells counted along each flank's own strand."""
    left, right = alignment.flanks
    length = len(alignment.reference)
    return Junction(
        exit=length - i - slide if left.inverted else i + slide,
        entry=length - k - slide if right.inverted else k + slide,
        contig_start=j + slide,
        contig_end=m + slide,
    )


def _optimal_pairs(alignment: Alignment) -> Iterator[tuple[Cell, Cell, int]]:
    """Each leftmost pair of a first flank's end and a second's start, and how far it slides."""
    ends, starts = _candidate_cells(alignment)
    ordered = alignment.mode is Mode.INDEL
    starts_by_score = defaultdict(list)
    for cell, score in sorted(starts.items()):
        starts_by_score[score].append(cell)

    def is_optimal(i: int, j: int, k: int, m: int, slide: int) -> bool:
        end, start = ends.get((i + slide, j + slide)), starts.get((k + slide, m + slide))
        return end is not None and start is not None and end + start == alignment.score

    for (i, j), score in sorted(ends.items()):
        for k, m in starts_by_score[alignment.score - score]:
            if j <= m and (i <= k or not ordered) and not is_optimal(i, j, k, m, -1):
                slide = 0
                while is_optimal(i, j, k, m, slide + 1):
                    slide += 1
                yield (i, j), (k, m), slide


def _candidate_cells(alignment: Alignment) -> tuple[dict[Cell, int], dict[Cell, int]]:
    """Scores of the cells where the first flank may end, and where the second may start."""
    reference, contig = alignment.reference, alignment.contig
    (_, first), (_, second) = map(alignment.forward, alignment.flanks)
    backward = _peaks(alignment, second[::-1], contig[::-1])
    forward = _peaks(alignment, first, contig, partners=backward)
    if backward.is_truncated:
        backward = _peaks(alignment, second[::-1], contig[::-1], partners=forward)
    ends = {(i, j): score for i, j, score in forward.cells.tolist()}
    cells = backward.cells[np.isin(alignment.score - backward.cells[:, 2], forward.cells[:, 2])]
    return ends, {(len(reference) - i, len(contig) - j): score for i, j, score in cells.tolist()}


def _peaks(
    alignment: Alignment, reference: str, contig: str, partners: _Peaks | None = None
) -> _Peaks:
    """One pass, over the alignment's sequences as they are given here."""
    total, ordered = alignment.score, alignment.mode is Mode.INDEL
    problem, plane, base = lay_out(reference, contig, alignment.scoring, ONE_FLANK)
    sizes = len(reference) + 1, len(contig) + 1
    if partners:
        row_reach = np.maximum.accumulate(partners.row_best)
        column_reach = np.maximum.accumulate(partners.column_best)
    else:
        row_reach, column_reach = (alignment.scoring.best_pair * np.arange(size) for size in sizes)
    ceiling = np.iinfo(plane.dtype).max
    minimums = (
        padded(((total - row_reach) * ordered).clip(1, ceiling), LANES, ceiling, plane.dtype),
        padded((total - column_reach[::-1]).clip(1, ceiling), 0, ceiling, plane.dtype),
    )
    row_best, column_best = (np.zeros(size, np.int64) for size in sizes)
    peaks = _Peaks(np.empty((MOST_PEAKS, 3), np.int64), row_best, column_best)
    count = _scan(problem, plane, base, total * ordered, minimums, peaks)
    return peaks._replace(cells=peaks.cells[:count], is_truncated=count > MOST_PEAKS)


@kernel
def _scan(
    problem: Problem, plane: Scores, base: int, target: int, minimums: _Minimums, peaks: _Peaks
) -> int:
    """Count the peaks and list those that fit."""
    row_minimum, column_minimum = minimums
    cells, row_best, column_best, _ = peaks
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
