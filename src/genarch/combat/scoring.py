"""BLOSUM62 scores, and what a score is worth given the genomes' sizes and the residues aligned."""

import math

import numpy as np
from Bio.Align import substitution_matrices

from genarch.combat.translation import AMINO_ACIDS, CODON, STOP, Residues
from genarch.jit import kernel
from genarch.sequence.arrays import Floats

_PUBLISHED = substitution_matrices.load("BLOSUM62")
BLOSUM62 = np.array([[_PUBLISHED[a][b] for b in AMINO_ACIDS] for a in AMINO_ACIDS], dtype=np.int64)
GAP_OPEN, GAP_EXTEND = 11, 1
_LOWEST, _HIGHEST = int(BLOSUM62.min()), int(BLOSUM62.max())
# Karlin-Altschul constants for these scores at ordinary composition.
_GAPPED_LAMBDA, _GAPPED_K, _UNGAPPED_LAMBDA = 0.267, 0.041, 0.3176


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
