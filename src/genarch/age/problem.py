"""Two sequences and a model of their alignment, laid out as the arrays that the kernels read."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

import numpy as np
from numpy.typing import NDArray

from genarch.age.lanes import LANES
from genarch.age.recurrence import CORNER, LAYER_SIZE, Problem, Scores
from genarch.age.scoring import Scoring


class Ends(Enum):
    """Where the first flank starts and the last one stops."""

    LOCAL = auto()  # anywhere
    WHOLE_CONTIG = auto()  # at the contig's ends
    ANCHORED = auto()  # like WHOLE_CONTIG, and the first starts at the reference's first letter


@dataclass(frozen=True)
class Model:
    flanks: int = 1
    ends: Ends = Ends.LOCAL
    excises_contig: bool = True


ONE_FLANK = Model()
Cell = tuple[int, int]  # row and column


def lay_out(
    reference: str, contig: str, scoring: Scoring, model: Model, head_start: Scores | None = None
) -> tuple[Problem, Scores, int]:
    """The problem, the plane before its anti-diagonal 0, and the index of that plane's column 0.

    `head_start[j]` is a score already earned by contig[:j].
    """
    dtype = _score_type(len(reference), len(contig), scoring, model, head_start)
    wildcard, impossible = scoring.wildcard, np.iinfo(dtype).min // 2
    floor = np.zeros(len(contig) + LANES + 1, dtype)
    if head_start is not None:
        floor[: len(head_start)] = head_start
    elif model.ends is not Ends.LOCAL:
        floor[int(model.ends is Ends.WHOLE_CONTIG) :] = impossible
    reference_codes = padded(scoring.encode(reference)[::-1], LANES, wildcard, dtype)
    if scoring.matrix:
        reference_codes *= wildcard + 1
    costs = [scoring.best_pair, scoring.mismatch, scoring.gap_open, scoring.gap_extend]
    skips = [model.excises_contig] * (model.flanks - 1) + [model.ends is Ends.LOCAL]
    problem = Problem(
        reference=reference_codes,
        contig=padded(scoring.encode(contig), 1, wildcard, dtype),
        floor=floor,
        costs=np.array([*costs, wildcard, impossible], dtype),
        matrix=np.array(scoring.table.ravel() if scoring.matrix else [], dtype),
        skips_contig=np.array(skips),
        rows=len(reference),
        columns=len(contig),
    )
    plane, base = empty_planes(plane_size(problem, len(contig)), dtype), model.flanks * LAYER_SIZE
    plane.fill(impossible)
    if model.ends is Ends.ANCHORED:
        plane[base + CORNER] = 0
    return problem, plane, base


def padded(values: NDArray[Any], before: int, padding: int, dtype: Any) -> Scores:
    cells = np.full(before + len(values) + LANES + 1, padding, dtype)
    cells[before : before + len(values)] = values
    return cells


def plane_size(problem: Problem, columns: int) -> int:
    """Room for the columns at any offset, and for one vector to their left."""
    return (columns // LANES + 3) * len(problem.skips_contig) * LAYER_SIZE


def empty_planes(size: int, dtype: Any) -> Scores:
    """An array that starts on a cache line, because a vector across two lines costs double."""
    memory = np.empty(size + LANES, dtype)
    start = -memory.ctypes.data % 64 // memory.itemsize
    return memory[start : start + size]


def _score_type(
    rows: int, columns: int, scoring: Scoring, model: Model, head_start: Scores | None
) -> Any:
    """int16 if no score can overflow it, or fall to the value that marks a cell impossible."""
    reach = scoring.best_pair * min(rows, columns)
    if model.ends is Ends.LOCAL:
        earned = 0 if head_start is None else int(head_start.max())
        return np.int16 if min(reach + earned, scoring.best_pair * columns) < 32_000 else np.int32
    # The optimum is no worse than one gap for the whole contig.
    return np.int16 if reach - scoring.gap(columns) < 16_000 else np.int32
