"""The cost of whole reads against windows of a text, with affine gaps inside a band.

best[i, d] is the cost of read[i:] aligned from window[i + d]. It runs from the read's last base
to its first, so that the cheapest d in row 0 is the alignment's start:

    inserting[i, d] = min(best[i + 1, d - 1] + open, inserting[i + 1, d - 1]) + extend
    deleting[i, d]  = min(best[i, d + 1] + open, deleting[i, d + 1]) + extend
    best[i, d]      = min(best[i + 1, d] + mismatch, inserting[i, d], deleting[i, d])

Hundreds of alignments advance in step, one to a byte, so the innermost loop is vectorised.
The costs are Bowtie2's end-to-end defaults, and serve both mappers.
"""

import numpy as np
from numpy import uint8

from genarch.jit import kernel
from genarch.panel.stretches import BAND
from genarch.sequence.arrays import Bytes, Indices, Int32s
from genarch.sequence.dna import UNKNOWN, Codes
from genarch.sequence.reads import Ragged

GAP_OPEN = 5  # a gap of n bases costs GAP_OPEN + n * GAP_EXTEND
GAP_EXTEND = 3
UNKNOWN_BASE = 1
MAX_MISMATCH = 6
_MISMATCH_BY_QUALITY = (2 + np.minimum(np.arange(256), 40) // 10).astype(np.uint8)
WIDTH = 2 * BAND + 1
# Costs stop growing here, which leaves room in a byte for one more step.
SATURATED = 240
_LANES = 256
# The three tables share one flat array. Only at fixed distances does LLVM vectorise the loop.
_BEST, _INSERTING, _DELETING, _ROW = 0, _LANES, 2 * _LANES, 3 * _LANES
_NEVER_MATCHES = 7


def mismatch_costs(bases: Codes, qualities: Bytes) -> Bytes:
    costs = _MISMATCH_BY_QUALITY[qualities]
    costs[bases == UNKNOWN] = UNKNOWN_BASE
    return costs


def cost_limits(read_lengths: Indices) -> Indices:
    """The dearest alignment that still counts as a place: 90 for 150 bases."""
    return 3 * (read_lengths + 1) // 5


def pack_bases(bases: Codes, mismatch_costs: Bytes) -> Bytes:
    """A base in the low three bits and its mismatch cost above them."""
    return np.where(bases == UNKNOWN, uint8(_NEVER_MATCHES), bases) | mismatch_costs << 3


def align_in_windows(reads: Ragged, text: Codes, candidates: Int32s) -> tuple[Int32s, Bytes]:
    """The start in the text and the cost for each (row of packed `reads`, window start)."""
    rows = int(reads.lengths.max(initial=0))
    read_lanes = np.zeros((rows, _LANES), dtype=uint8)
    window_lanes = np.zeros((rows + WIDTH, _LANES), dtype=uint8)
    state = np.empty((WIDTH + 2) * _ROW, dtype=uint8)
    shifts = np.empty(len(candidates), dtype=np.int32)
    costs = np.empty(len(candidates), dtype=uint8)
    for first in range(0, len(candidates), _LANES):
        batch = slice(first, first + _LANES)
        _load_lanes(reads.data, reads.offsets, text, candidates[batch], read_lanes, window_lanes)
        _fill(read_lanes, window_lanes, state)
        _choose_starts(state, shifts[batch], costs[batch])
    return candidates[:, 1] + shifts, costs


@kernel
def _load_lanes(
    packed: Bytes,
    offsets: Indices,
    text: Codes,
    candidates: Int32s,
    read_lanes: Bytes,
    window_lanes: Codes,
) -> None:
    for lane in range(len(candidates)):
        row, start = candidates[lane, 0], candidates[lane, 1]
        read = packed[offsets[row] : offsets[row + 1]]
        window = text[start : start + len(read) + WIDTH - 1]
        for i in range(len(read)):
            read_lanes[i, lane] = read[i]
        for i in range(len(read), len(read_lanes)):
            read_lanes[i, lane] = 0  # past a short read's end, everything is free
        for i in range(len(window)):
            window_lanes[i, lane] = window[i]


@kernel
def _fill(read_lanes: Bytes, window_lanes: Codes, state: Bytes) -> None:
    """Diagonal d is row d + 1 of `state`. Its gap costs are what a neighbour would pay."""
    for d in range(WIDTH + 2):
        is_in_band = 0 < d <= WIDTH
        for at in range(d * _ROW, d * _ROW + _LANES):
            state[at + _BEST] = 0
            state[at + _INSERTING] = GAP_OPEN + GAP_EXTEND if is_in_band else SATURATED
            state[at + _DELETING] = SATURATED
    for i in range(len(read_lanes) - 1, -1, -1):
        for d in range(WIDTH - 1, -1, -1):
            rows = state[d * _ROW :]  # the diagonal below, this one, and the one above
            read, window = read_lanes[i], window_lanes[i + d]
            for lane in range(_LANES):
                base, reference = read[lane], window[lane]
                ceiling = uint8(UNKNOWN_BASE) if reference == UNKNOWN else uint8(MAX_MISMATCH)
                mismatch = min(uint8(base >> 3), ceiling)
                step = uint8(0) if uint8(base & 7) == reference else mismatch
                insertion, deletion = rows[_INSERTING + lane], rows[2 * _ROW + _DELETING + lane]
                gap = min(min(insertion, deletion), uint8(SATURATED))
                cost = min(uint8(rows[_ROW + _BEST + lane] + step), gap)
                opened = uint8(cost + GAP_OPEN)
                rows[_ROW + _BEST + lane] = cost
                rows[_ROW + _INSERTING + lane] = uint8(min(opened, insertion) + GAP_EXTEND)
                rows[_ROW + _DELETING + lane] = uint8(min(opened, deletion) + GAP_EXTEND)


@kernel
def _choose_starts(state: Bytes, shifts: Int32s, costs: Bytes) -> None:
    """Among equal costs, as in a short tandem repeat, the seed's own diagonal wins."""
    for lane in range(len(costs)):
        best = state[_ROW + _BEST + lane :: _ROW]
        chosen = BAND
        for d in range(WIDTH):
            if best[d] < best[chosen]:
                chosen = d
        shifts[lane], costs[lane] = chosen, best[chosen]
