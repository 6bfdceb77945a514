"""X-drop extension between two reading frames by BLOSUM62, and what a score is worth.

An extension starts beside a pair of sites and walks `step` sites a codon in either genome. It
ends where it scored best, having given up at a stop codon or once it fell X below that score.
"""

import math
from typing import NamedTuple

import numpy as np
from Bio.Align import substitution_matrices

from genarch.combat.translation import AMINO_ACIDS, CODON, STOP, Residues
from genarch.jit import kernel
from genarch.sequence.arrays import Floats, Ints

_PUBLISHED = substitution_matrices.load("BLOSUM62")
BLOSUM62 = np.array([[_PUBLISHED[a][b] for b in AMINO_ACIDS] for a in AMINO_ACIDS], dtype=np.int64)
GAP_OPEN, GAP_EXTEND = 11, 1
_LOWEST, _HIGHEST = int(BLOSUM62.min()), int(BLOSUM62.max())
# Karlin-Altschul constants for these scores at ordinary composition.
_GAPPED_LAMBDA, _GAPPED_K, _UNGAPPED_LAMBDA = 0.267, 0.041, 0.3176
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


def significant_score(target_bases: int, query_bases: int, evalue: float) -> int:
    """Return the score that unrelated genomes of these sizes reach `evalue` times."""
    site_pairs = 4.0 * max(target_bases, 1) * max(query_bases, 1)
    return max(1, math.ceil(math.log(_GAPPED_K * site_pairs / evalue) / _GAPPED_LAMBDA))


@kernel
def composition(residues: Residues, first: int, last: int) -> Floats:
    """Return the residue frequencies between two sites of a frame, with one of each added."""
    low, high = min(first, last), max(first, last)
    share = 1 / ((high - low) // CODON + 1 + STOP)
    frequency = np.full(STOP, share)
    for site in range(low, high + 1, CODON):
        frequency[residues[site]] += share
    return frequency


@kernel
def composition_discount(ours: Floats, theirs: Floats) -> float:
    """Return the factor, at most 1, that corrects a score between regions of like bias.

    It is lambda over its ordinary value, where sum(p[s] * exp(lambda * s)) = 1 for the chance
    p[s] of score s. The sum is convex, so Newton's steps from above close in on the root.
    """
    chance = np.zeros(_HIGHEST - _LOWEST + 1)
    for a in range(STOP):
        for b in range(STOP):
            chance[BLOSUM62[a, b] - _LOWEST] += ours[a] * theirs[b]
    scale = _UNGAPPED_LAMBDA
    for _ in range(12):
        growth, power = math.exp(scale), math.exp(scale * _LOWEST)
        total = slope = 0.0
        for i in range(len(chance)):
            total += chance[i] * power
            slope += chance[i] * power * (i + _LOWEST)
            power *= growth
        if total < 1.0001:
            break
        scale -= (total - 1) / slope
    return max(0.0, scale / _UNGAPPED_LAMBDA)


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
