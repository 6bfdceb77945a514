"""One pass of the recurrence, kept as checkpoints, and the traceback from them in linear memory.

A path that stands K anti-diagonals past a checkpoint can only have come through the K columns
to its left. So only that triangle is computed again: whole if it is small, and otherwise with
checkpoints of its own. The triangles add up to a few percent of the matrix.
"""

from typing import NamedTuple

import numpy as np

from genarch.age.alignment import Flank
from genarch.age.lanes import LANES, load, store
from genarch.age.problem import ONE_FLANK, Cell, Model, empty_planes, lay_out, plane_size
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
    prune,
)
from genarch.age.scoring import Scoring
from genarch.jit import kernel
from genarch.sequence.arrays import Bytes, Ints

BLOCK = 64  # anti-diagonals that are held whole
CHECKPOINT_BYTES = 8 << 20
FEWEST_CHECKPOINTS = 8

LAYER, TRACK, ROW, COLUMN, STEPS = range(5)  # the cursor's fields


class Checkpoints(NamedTuple):
    planes: Scores  # end to end; the k-th is anti-diagonal done + k * stride
    size: int  # of one plane
    base: int  # where column 0 would lie in a plane
    done: int
    stride: int
    last_row: Scores  # the last layer's BEST along the row where the sweep ended


class Path(NamedTuple):
    """A traceback under way. It runs from the last flank's end to the first flank's start."""

    cursor: Ints
    steps: Bytes  # each alignment column's track number: SCORE stands for a pair
    marks: Ints  # marks[layer, 0 for its start or 1 for its end] = ROW, COLUMN, STEPS
    late_gaps: int  # this many leading layers put their gaps as far right as they can


class Matrix:
    """The best chains of flanks, with their scores for each prefix of the contig.

    `head_start[j]` is a score already earned by contig[:j]. `target` is the score of any known
    local alignment: it saves work, but then only the whole contig's results are valid.
    """

    def __init__(
        self,
        reference: str,
        contig: str,
        scoring: Scoring,
        model: Model = ONE_FLANK,
        head_start: Scores | None = None,
        target: int = 0,
    ) -> None:
        self._problem, plane, base = lay_out(reference, contig, scoring, model, head_start)
        corner = (len(reference), len(contig))
        self._checkpoints = _checkpointed_sweep(self._problem, plane, base, -1, corner, target)
        self.by_contig_prefix = self._checkpoints.last_row
        self.score = int(self.by_contig_prefix[-1])

    def flanks(self, column: int | None = None, *, continued: bool = False) -> list[Flank]:
        """Every layer's flank, empty or not, in the best chain for `contig[:column]`.

        Gaps move towards the excision. `continued` says that another flank follows the last.
        """
        problem, layers = self._problem, len(self._problem.skips_contig)
        column = problem.columns if column is None else column
        path = Path(
            cursor=np.array([layers - 1, BEST, problem.rows, column, 0], np.int64),
            steps=np.empty(problem.rows + column, np.uint8),
            marks=np.zeros((layers, 2, 3), np.int64),
            late_gaps=layers - 1 + continued,
        )
        _trace(problem, self._checkpoints, path)
        return [
            Flank(top, bottom, left, right, path.steps[first:last][::-1].tobytes())
            for (top, left, last), (bottom, right, first) in path.marks.tolist()
        ]


def _checkpointed_sweep(
    problem: Problem, plane: Scores, base: int, done: int, corner: Cell, target: int = 0
) -> Checkpoints:
    """Advance a plane, with column 0 at index `base`, from anti-diagonal `done` to `corner`.

    A positive `target` is a score known to be in reach: only the paths that reach it are then
    sure to be computed.
    """
    diagonals = sum(corner) - done
    affordable = max(FEWEST_CHECKPOINTS, CHECKPOINT_BYTES // plane.nbytes)
    stride = max(BLOCK, -(-diagonals // affordable))
    planes = empty_planes(-(-diagonals // stride) * len(plane), plane.dtype)
    last_row = np.empty(corner[1] + 1, plane.dtype)
    checkpoints = Checkpoints(planes, len(plane), base, done, stride, last_row)
    _sweep(problem, plane, corner, target, checkpoints)
    return checkpoints


@kernel
def _sweep(problem: Problem, plane: Scores, corner: Cell, target: int, kept: Checkpoints) -> None:
    rows, columns = corner
    planes, size, base, done, stride, last_row = kept
    layers = len(problem.skips_contig)
    low, high, saved = ZERO, columns, 0
    for diagonal in range(done + 1, rows + columns + 1):
        if diagonal == done + 1 + saved * stride:
            _copy_cells(plane, ZERO, planes, saved * size, size)
            saved += 1
        first, last = max(low, diagonal - rows), min(high, diagonal)
        advance(problem, plane, base, base, diagonal, first, last)
        if diagonal >= rows:
            column = diagonal - rows
            last_row[column] = plane[base + cell(layers, layers - 1, column) + BEST]
        if target > 0 and diagonal % LANES == 0:
            low, high = prune(problem, plane, base, diagonal, first, last, target)


@kernel
def _copy_cells(source: Scores, start: int, target: Scores, at: int, count: int) -> None:
    for k in range(0, count, LANES):
        store(target, at + k, load(source, start + k))


def _trace(problem: Problem, checkpoints: Checkpoints, path: Path) -> None:
    """Follow the path until it ends or leaves the checkpoints' anti-diagonals."""
    cursor, dtype = path.cursor, checkpoints.planes.dtype
    size = plane_size(problem, checkpoints.stride - 1)
    if checkpoints.stride == BLOCK:
        block = empty_planes((BLOCK + 1) * size, dtype)
        block.fill(problem.costs[IMPOSSIBLE])
        _trace_blocks(problem, checkpoints, block, size, path)
        return
    plane = empty_planes(size, dtype)
    while cursor[LAYER] >= 0 and cursor[ROW] + cursor[COLUMN] > checkpoints.done:
        row, column = int(cursor[ROW]), int(cursor[COLUMN])
        done, base = _restore(problem, checkpoints, row, column, plane, size)
        _trace(problem, _checkpointed_sweep(problem, plane, base, done, (row, column)), path)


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
    _copy_cells(checkpoints.planes, slot * checkpoints.size + start, plane, ZERO, count)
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
