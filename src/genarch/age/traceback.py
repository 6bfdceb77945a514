"""Traceback from checkpoints, in linear memory.

A path that stands K anti-diagonals past a checkpoint can only have come through the K columns
to its left. So only that triangle is computed again: whole if it is small, and otherwise with
checkpoints of its own. The triangles add up to a few percent of the matrix.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from genarch.age.lanes import LANES
from genarch.age.problem import empty_planes, plane_size
from genarch.age.recurrence import (
    BEST,
    CORNER,
    DELETION,
    IMPOSSIBLE,
    INSERTION,
    LAYER_SIZE,
    MATCH,
    MISMATCH,
    OPEN,
    SCORE,
    WILDCARD,
    ZERO,
    Problem,
    Scores,
    advance,
    cell,
    copy_cells,
    sweep,
)
from genarch.jit import kernel

BLOCK = 64  # anti-diagonals that are held whole
CHECKPOINT_BYTES = 8 << 20
FEWEST_CHECKPOINTS = 8

LAYER, TRACK, ROW, COLUMN, STEPS = range(5)  # the cursor's fields
Integers = NDArray[np.int64]


class Checkpoints(NamedTuple):
    planes: Scores  # end to end; the k-th is anti-diagonal done + k * stride
    size: int  # of one plane
    base: int  # where column 0 would lie in a plane
    done: int
    stride: int


class Path(NamedTuple):
    """A traceback under way. It runs from the last flank's end to the first flank's start."""

    cursor: Integers
    steps: NDArray[np.uint8]  # each alignment column's track number: SCORE stands for a pair
    marks: Integers  # marks[layer, 0 for its start or 1 for its end] = ROW, COLUMN, STEPS
    late_gaps: int  # this many leading layers put their gaps as far right as they can


def checkpointed_sweep(
    problem: Problem,
    plane: Scores,
    base: int,
    done: int,
    corner: tuple[int, int],
    last_row: Scores,
    target: int = 0,
) -> Checkpoints:
    diagonals = sum(corner) - done
    affordable = max(FEWEST_CHECKPOINTS, CHECKPOINT_BYTES // plane.nbytes)
    stride = max(BLOCK, -(-diagonals // affordable))
    planes = empty_planes(-(-diagonals // stride) * len(plane), plane.dtype)
    sweep(problem, plane, base, done, corner, target, stride, planes, last_row)
    return Checkpoints(planes, len(plane), base, done, stride)


def trace(problem: Problem, checkpoints: Checkpoints, path: Path) -> None:
    """Follow the path until it ends or leaves the checkpoints' anti-diagonals."""
    cursor, dtype = path.cursor, checkpoints.planes.dtype
    size = plane_size(problem, checkpoints.stride - 1)
    if checkpoints.stride == BLOCK:
        block = empty_planes((BLOCK + 1) * size, dtype)
        block.fill(problem.costs[IMPOSSIBLE])
        _trace_blocks(problem, checkpoints, block, size, path)
        return
    plane = empty_planes(size, dtype)
    last_row = np.empty(problem.columns + 1, dtype)
    while cursor[LAYER] >= 0 and cursor[ROW] + cursor[COLUMN] > checkpoints.done:
        row, column = int(cursor[ROW]), int(cursor[COLUMN])
        done, base = _restore(problem, checkpoints, row, column, plane, size)
        trace(
            problem, checkpointed_sweep(problem, plane, base, done, (row, column), last_row), path
        )


@kernel
def _restore(
    problem: Problem, checkpoints: Checkpoints, row: int, column: int, plane: Scores, size: int
) -> tuple[int, int]:
    """Load what a cell needs of the last checkpoint before it; give its diagonal and base."""
    slot = (row + column - checkpoints.done - 1) // checkpoints.stride
    done = checkpoints.done + slot * checkpoints.stride
    base = (1 - max(0, done + 1 - row) // LANES) * len(problem.skips_contig) * LAYER_SIZE
    start = checkpoints.base - base
    count = min(size, checkpoints.size - start)
    copy_cells(checkpoints.planes, slot * checkpoints.size + start, plane, ZERO, count)
    return done, base


@kernel
def _trace_blocks(
    problem: Problem, checkpoints: Checkpoints, block: Scores, size: int, path: Path
) -> None:
    cursor = path.cursor
    while cursor[LAYER] >= 0 and cursor[ROW] + cursor[COLUMN] > checkpoints.done:
        row, column = cursor[ROW], cursor[COLUMN]
        if row <= BLOCK:  # row 0 reads cells above the matrix, which are not computed
            block.fill(problem.costs[IMPOSSIBLE])
        done, base = _restore(problem, checkpoints, row, column, block, size)
        for diagonal in range(done + 1, row + column + 1):
            new = base + (diagonal - done) * size
            first, last = max(0, diagonal - row), min(column, diagonal)
            advance(problem, block, new - size, new, diagonal, first, last)
        _walk(problem, block, base - done * size, size, done, path)


@kernel
def _walk(problem: Problem, block: Scores, base: int, size: int, done: int, path: Path) -> None:
    """Step back through a block that holds anti-diagonal d at `base + d * size`.

    On a tie a flank ends as early as it can and starts as early as it can, which left-aligns the
    excision.
    """
    cursor, steps, marks, late_gaps = path
    skips_contig = problem.skips_contig
    layer, track, i, j, count = cursor[0], cursor[1], cursor[2], cursor[3], cursor[4]
    while layer >= 0 and i + j > done:
        here = base + (i + j) * size + cell(len(skips_contig), layer, j)
        above, left = here - size, base + (i + j - 1) * size + cell(len(skips_contig), layer, j - 1)
        value = block[here + track]
        if track == BEST:
            if i > 0 and block[above + BEST] == value:
                i -= 1
            elif j > 0 and skips_contig[layer] and block[left + BEST] == value:
                j -= 1
            else:
                marks[layer, 1, 0], marks[layer, 1, 1], marks[layer, 1, 2] = i, j, count
                track = SCORE
        elif track == SCORE:
            paired = i > 0 and j > 0 and block[above + CORNER] + _pair_score(problem, i, j) == value
            gaps = layer < late_gaps or not paired
            if gaps and i > 0 and block[here + DELETION] == value:
                track = DELETION
            elif gaps and j > 0 and block[here + INSERTION] == value:
                track = INSERTION
            elif paired:
                steps[count] = SCORE
                i, j, count = i - 1, j - 1, count + 1
            else:
                marks[layer, 0, 0], marks[layer, 0, 1], marks[layer, 0, 2] = i, j, count
                layer, track = layer - 1, BEST
        else:
            steps[count] = track // LANES
            i, j, previous = (i - 1, j, above) if track == DELETION else (i, j - 1, left)
            count += 1
            if block[previous + SCORE] + problem.costs[OPEN] == value:
                track = SCORE
    cursor[0], cursor[1], cursor[2], cursor[3], cursor[4] = layer, track, i, j, count


@kernel
def _pair_score(problem: Problem, i: int, j: int) -> int:
    a, b = problem.reference[LANES + problem.rows - i], problem.contig[j]
    if problem.matrix.size:
        return int(problem.matrix[a + b])
    if max(a, b) == problem.costs[WILDCARD]:
        return 0
    return int(problem.costs[MATCH if a == b else MISMATCH])
