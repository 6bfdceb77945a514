"""Quick looks at two sequences through the words they share."""

import numpy as np

from genarch.age.scoring import Scoring
from genarch.jit import kernel
from genarch.sequence.arrays import Ints, distinct
from genarch.sequence.dna import Codes, encode, reverse_complement_codes
from genarch.sequence.kmers import INVALID, forward_kmers
from genarch.sequence.seeds import MISSING, SeedTable

WORD = 13
SEED = 24
SEEDS_TRIED = 8


class SharedWords:
    """The contig's words that occur in the reference."""

    def __init__(self, reference: str, contig: str) -> None:
        words, codes = forward_kmers(encode(reference), WORD), encode(contig)
        strands = [forward_kmers(own, WORD) for own in (codes, reverse_complement_codes(codes))]
        is_shared = np.array([SeedTable.of(own).find(words)[0] != MISSING for own in strands])
        self.votes: list[int] = is_shared.sum(axis=1).tolist()  # forward, and reverse
        found = np.flatnonzero(is_shared.any(axis=0))
        # reference[start:end] holds every occurrence.
        self.start = int(found[0]) if found.size else 0
        self.end = int(found[-1]) + WORD if found.size else len(reference)
        # The contig's words that occur in it more than once.
        self.repeated = int(np.count_nonzero(strands[0] != INVALID)) - len(distinct(strands[0]))


def ungapped_score(reference: str, contig: str, scoring: Scoring, *, excise: bool) -> int:
    """The score of a real alignment, so a lower bound on the optimum.

    Its flanks have no gaps, and lie on the diagonals of the contig's first and last seeds.
    """
    a, b = scoring.encode(reference), scoring.encode(contig)
    starts = range(0, len(b) - SEED + 1, SEED)
    left = _first_diagonal(a, b, starts[:SEEDS_TRIED])
    right = _first_diagonal(a, b, starts[::-1][:SEEDS_TRIED])
    before, after = np.zeros((2, len(b) + 1), np.int64)
    _best_runs(a, b, left, scoring.table, 1, before)
    _best_runs(a, b, right, scoring.table, -1, after)
    inserted = max(0, left - right)
    if not excise or inserted > len(b):
        return int(max(before[-1], after[0]))
    return int((before[: len(before) - inserted] + after[inserted:]).max())


def _first_diagonal(a: Codes, b: Codes, starts: range) -> int:
    text = a.tobytes()
    for start in starts:
        if (position := text.find(b[start : start + SEED].tobytes())) >= 0:
            return position - start
    return 0


@kernel
def _best_runs(a: Codes, b: Codes, diagonal: int, table: Ints, step: int, best: Ints) -> None:
    """best[j] = the best gapless score on a diagonal within b[:j], or b[j:] if `step` is -1."""
    run = highest = 0
    for count in range(len(b)):
        j = count if step > 0 else len(b) - 1 - count
        run = max(0, run + table[a[j + diagonal], b[j]]) if 0 <= j + diagonal < len(a) else 0
        highest = max(highest, run)
        best[j + (step > 0)] = highest
