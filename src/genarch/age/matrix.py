"""One pass of the recurrence over two sequences, kept as checkpoints and ready for traceback."""

import numpy as np

from genarch.age.alignment import Flank
from genarch.age.problem import ONE_FLANK, Model, first_plane, lay_out
from genarch.age.recurrence import BEST, Scores
from genarch.age.scoring import Scoring
from genarch.age.traceback import Path, checkpointed_sweep, trace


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
        self._problem = problem = lay_out(reference, contig, scoring, model, head_start)
        plane, base = first_plane(problem, model)
        self.by_contig_prefix: Scores = np.empty(len(contig) + 1, plane.dtype)
        corner = (len(reference), len(contig))
        self._checkpoints = checkpointed_sweep(
            problem, plane, base, -1, corner, self.by_contig_prefix, target
        )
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
        trace(problem, self._checkpoints, path)
        return [
            Flank(top, bottom, left, right, path.steps[first:last][::-1].tobytes())
            for (top, left, last), (bottom, right, first) in path.marks.tolist()
        ]
