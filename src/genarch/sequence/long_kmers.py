"""Canonical k-mers for odd k up to 63, and a hash table that counts them.

A k-mer is a left half, a middle base and a right half. Its canonical strand is the one whose
middle base is A or C, so it packs into two non-negative words:

    left  = the left half, two bits a base
    right = the right half, then one bit for the middle base

A de Bruijn graph needs its k-mers whole, which at this length neither one word nor a hash gives.
And it counts them as reads stream by, where a `SeedTable` is built once from all its keys.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from genarch.jit import kernel
from genarch.sequence.arrays import Flags, Ints
from genarch.sequence.dna import Codes
from genarch.sequence.hashing import pair_hash
from genarch.sequence.reads import Ragged

MIN_K, MAX_K = 15, 63
LEFT, RIGHT, COUNT = range(3)
MAX_LOAD = 0.7


class Packed(NamedTuple):
    """The k-mer that starts at each base; `left` is -1 where there is none."""

    left: Ints
    right: Ints
    is_reversed: Flags


class CountedKmers(NamedTuple):
    left: Ints
    right: Ints
    counts: Ints


@kernel
def _pack(codes: Codes, offsets: Ints, k: int, left: Ints, right: Ints, is_reversed: Flags) -> None:
    """Roll both halves, on both strands, along each read."""
    half = k // 2
    mask, top = (1 << 2 * half) - 1, 2 * half - 2
    for read in range(len(offsets) - 1):
        head = middle = tail = head_rc = tail_rc = clean = 0
        for end in range(offsets[read], offsets[read + 1]):
            base = int(codes[end])
            clean = clean + 1 if base < 4 else 0
            head = ((head << 2) & mask) | middle
            head_rc = (head_rc >> 2) | ((3 - middle) << top)
            middle = tail >> top
            tail = ((tail << 2) & mask) | (base & 3)
            tail_rc = (tail_rc >> 2) | ((3 - (base & 3)) << top)
            if clean >= k:
                flip = middle > 1
                left[end - k + 1] = tail_rc if flip else head
                right[end - k + 1] = head_rc << 1 | (3 - middle) if flip else tail << 1 | middle
                is_reversed[end - k + 1] = flip


def pack(reads: Ragged, k: int) -> Packed:
    size = len(reads.data)
    packed = Packed(np.full(size, -1), np.zeros(size, np.int64), np.zeros(size, np.bool_))
    _pack(reads.data, reads.offsets, k, *packed)
    return packed


@kernel
def slot_of(rows: Ints, left: int, right: int) -> int:
    """The row that holds a k-mer, or else the empty row where it would go."""
    mask = len(rows) - 1
    slot = (pair_hash(left, right) >> 20) & mask
    while rows[slot, COUNT] and (rows[slot, LEFT] != left or rows[slot, RIGHT] != right):
        slot = (slot + 1) & mask
    return slot


@kernel
def _add(rows: Ints, left: Ints, right: Ints, counts: Ints) -> int:
    new = 0
    for i in range(len(left)):
        slot = slot_of(rows, left[i], right[i])
        new += rows[slot, COUNT] == 0
        rows[slot, LEFT], rows[slot, RIGHT] = left[i], right[i]
        rows[slot, COUNT] += counts[i]
    return new


@kernel
def _find(rows: Ints, left: Ints, right: Ints, slots: Ints) -> None:
    for i in range(len(left)):
        slot = slot_of(rows, left[i], right[i])
        slots[i] = slot if rows[slot, COUNT] else -1


@kernel
def _keep_share(left: Ints, right: Ints, share: int, mask: int) -> int:
    """Move the k-mers whose hash ends in `share` to the front, and say how many they are."""
    kept = 0
    for i in range(len(left)):
        if left[i] >= 0:
            left[kept], right[kept] = left[i], right[i]
            kept += (pair_hash(left[i], right[i]) >> 10) & mask == share
    return kept


class KmerTable:
    """Counts by open addressing. Slots stay put until the next `add`."""

    def __init__(self, expected: int = 0) -> None:
        self.rows = np.zeros((1 << int(expected / MAX_LOAD).bit_length(), 3), np.int64)
        self.size = 0

    def add(self, left: Ints, right: Ints) -> None:
        if self.size + len(left) >= MAX_LOAD * len(self.rows):
            held = self.items()
            self.rows = KmerTable(self.size + len(left)).rows
            _add(self.rows, *held)
        self.size += _add(self.rows, left, right, np.ones(len(left), np.int64))

    def find(self, left: Ints, right: Ints) -> Ints:
        """The slot of each k-mer, or -1."""
        slots = np.empty(len(left), np.int64)
        _find(self.rows, left, right, slots)
        return slots

    def items(self, min_count: int = 1) -> CountedKmers:
        held = np.flatnonzero(self.rows[:, COUNT] >= min_count)
        return CountedKmers(*(self.rows[held, column] for column in (LEFT, RIGHT, COUNT)))


def count_share(
    read_sets: Iterable[Ragged], k: int, share: int = 0, shares: int = 1, expected: int = 0
) -> KmerTable:
    """Count one of `shares` (a power of two) equal parts of the k-mers, chosen by hash."""
    table = KmerTable(expected)
    for reads in read_sets:
        for _, batch in reads.batches():
            left, right, _ = pack(batch, k)
            kept = _keep_share(left, right, share, shares - 1)
            table.add(left[:kept], right[:kept])
    return table
