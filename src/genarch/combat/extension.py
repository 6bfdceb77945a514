"""X-drop extension of an alignment between two reading frames, without and with gaps.

An extension starts beside a pair of sites and walks `step` sites a codon in either genome. It
ends where it scored best, having given up at a stop codon or once it fell X below that score.
"""

from typing import NamedTuple

import numpy as np

from genarch.combat.scoring import BLOSUM62, GAP_EXTEND, GAP_OPEN
from genarch.combat.translation import STOP, Residues
from genarch.jit import kernel
from genarch.sequence.arrays import Ints

UNGAPPED_DROP = 18
GAPPED_DROP = 45
MAX_CODONS = 1 << 16
# A cell holds score, identical residues and columns in one integer, so no traceback is needed.
_COUNT_BITS = 20
_COUNT_MASK = (1 << _COUNT_BITS) - 1
_POINT = 1 << 2 * _COUNT_BITS
_PAIR = BLOSUM62 * _POINT + (np.eye(STOP, dtype=np.int64) << _COUNT_BITS) + 1
_LONGER_GAP = -GAP_EXTEND * _POINT + 1
_NEW_GAP = -GAP_OPEN * _POINT + _LONGER_GAP
_DEAD = -(1 << 61)


class Walk(NamedTuple):
    """The codons at site + step, site + 2 * step and so on, `codons` of them at most."""

    site: int
    step: int
    codons: int


class Gain(NamedTuple):
    """What an extension adds to an alignment."""

    target_codons: int
    query_codons: int
    score: int
    identical: int
    columns: int


@kernel
def extend_ungapped(
    target: Residues, query: Residues, t: int, q: int, t_step: int, q_step: int
) -> Gain:
    """Extend along the diagonal from beside sites t and q."""
    best = Gain(0, 0, 0, 0, 0)
    codons = score = identical = 0
    while score > best.score - UNGAPPED_DROP:
        codons += 1
        a, b = target[t + codons * t_step], query[q + codons * q_step]
        if a == STOP or b == STOP:
            break
        score += BLOSUM62[a, b]
        identical += a == b
        if score > best.score:
            best = Gain(codons, codons, score, identical, codons)
    return best


@kernel
def extend_gapped(target: Residues, query: Residues, down: Walk, across: Walk, rows: Ints) -> Gain:
    """Extend with affine gaps over stop-free walks; `rows` is scratch, 2 by MAX_CODONS + 1.

    H[i,j] = max(H[i-1,j-1] + s(i,j), D[i,j], A[i,j]), where D[i,j] = max(D[i-1,j], H[i-1,j] -
    open) - extend and A likewise along j. Only the columns still within X of the best are filled.
    """
    width = min(across.codons, MAX_CODONS)
    best = best_i = best_j = first = 0
    last = min(width, GAPPED_DROP - GAP_OPEN)
    for j in range(last + 1):
        rows[0, j], rows[1, j] = (_NEW_GAP + (j - 1) * _LONGER_GAP if j else 0), _DEAD
    for i in range(1, min(down.codons, MAX_CODONS) + 1):
        a = target[down.site + i * down.step]
        floor = best - GAPPED_DROP * _POINT
        diagonal = gap_across = _DEAD
        j, filled, first, last = first, last, -1, -1
        while j <= width and (j <= filled + 1 or gap_across >= floor):
            above, gap_down = (rows[0, j], rows[1, j]) if j <= filled else (_DEAD, _DEAD)
            gap_down = max(gap_down + _LONGER_GAP, above + _NEW_GAP)
            pair = _PAIR[a, query[across.site + j * across.step]] if j else 0
            cell = max(diagonal + pair, gap_down, gap_across)
            rows[0, j], rows[1, j] = cell, gap_down
            diagonal, gap_across = above, max(gap_across + _LONGER_GAP, cell + _NEW_GAP)
            if cell >= floor:
                first, last = (j if first < 0 else first), j
                if cell > best:
                    best, best_i, best_j = cell, i, j
            j += 1
        if first < 0:
            break
    identical = best >> _COUNT_BITS & _COUNT_MASK
    return Gain(best_i, best_j, best // _POINT, identical, best & _COUNT_MASK)
