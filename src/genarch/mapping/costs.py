"""Alignment costs, which are Bowtie2's end-to-end defaults for both mappers."""

import numpy as np

from genarch.sequence.arrays import Bytes, Indices
from genarch.sequence.dna import UNKNOWN, Codes

GAP_OPEN = 5  # a gap of n bases costs GAP_OPEN + n * GAP_EXTEND
GAP_EXTEND = 3
UNKNOWN_BASE = 1
MAX_MISMATCH = 6
_MISMATCH_BY_QUALITY = (2 + np.minimum(np.arange(256), 40) // 10).astype(np.uint8)


def mismatch_costs(bases: Codes, qualities: Bytes) -> Bytes:
    costs = _MISMATCH_BY_QUALITY[qualities]
    costs[bases == UNKNOWN] = UNKNOWN_BASE
    return costs


def cost_limits(read_lengths: Indices) -> Indices:
    """The dearest alignment that still counts as a place: 90 for 150 bases."""
    return 3 * (read_lengths + 1) // 5
