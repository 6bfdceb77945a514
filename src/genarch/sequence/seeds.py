"""Sketches of sequences, and the tables that find where their k-mers recur.

A sketch keeps the k-mers whose hash is small. That depends on nothing but the k-mer, so identical
stretches have the same sketch, on either strand.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from genarch.jit import kernel
from genarch.sequence.arrays import Flags, Indices, Int32s, Ints, offsets_of, ranges
from genarch.sequence.dna import Codes, encode
from genarch.sequence.hashing import MIX, bucket_of
from genarch.sequence.kmers import INVALID, Kmers, rolled

MISSING = -1
_BLOCK = 1 << 22


class Sampling(NamedTuple):
    """Keeps a canonical k-mer if 0 <= k-mer * multiplier + increment < limit, in an int64."""

    k: int
    limit: int  # 2^64 times the share that is kept, which is under a half
    multiplier: int = 2 * MIX
    increment: int = 3 * MIX


LANDMARKS = Sampling(k=21, limit=2**64 // 32)


class SeedTable(NamedTuple):
    """Finds keys in an array. Bucket b has the entries firsts[b]:firsts[b + 1], in order of row."""

    firsts: Int32s
    keys: Ints
    rows: Int32s

    @classmethod
    def of(cls, keys: Ints) -> Self:
        """Leaves out those that are `INVALID`."""
        size = int(np.count_nonzero(keys != INVALID))
        firsts = np.zeros((1 << size.bit_length()) + 1, dtype=np.int32)
        held, rows = np.empty(size, dtype=np.int64), np.empty(size, dtype=np.int32)
        _fill(firsts, held, rows, keys)
        return cls(firsts, held, rows)

    def find(self, keys: Ints, enough: int = 1) -> tuple[Indices, Ints]:
        """Each key's first row or `MISSING`, and its number of rows, counted up to `enough`."""
        rows, copies = np.empty(len(keys), dtype=np.int64), np.empty(len(keys), dtype=np.int64)
        _find(*self, keys, enough, rows, copies)
        return rows, copies

    def matches(self, keys: Ints, most: int) -> tuple[Indices, Indices]:
        """(index in `keys`, row) for the keys with at most `most` rows, which come last first."""
        copies = self.find(keys, most + 1)[1]
        indices = np.repeat(np.arange(len(keys)), np.where(copies > most, 0, copies))
        rows = np.empty_like(indices)
        _list_rows(*self, keys[indices], rows)
        return indices, rows


@dataclass(frozen=True)
class Sketch:
    """A sequence and its sampled k-mers, in order of position."""

    codes: Codes
    positions: Indices
    keys: Ints  # twice the canonical k-mer, plus 1 if it reads so on this strand
    sampling: Sampling

    @classmethod
    def of(cls, codes: Codes, sampling: Sampling = LANDMARKS) -> Self:
        found = np.empty((len(codes), 2), dtype=np.int64)
        positions, keys = found[: _sample(codes, *sampling, found)].T.copy()
        return cls(codes, positions, keys, sampling)

    @property
    def kmers(self) -> Kmers:
        return self.keys >> 1

    @property
    def is_forward(self) -> Flags:
        return self.keys & 1 == 1

    @property
    def hashes(self) -> Ints:
        return self.kmers * self.sampling.multiplier + self.sampling.increment

    @cached_property
    def table(self) -> SeedTable:
        return SeedTable.of(self.keys)


class GenomeIndex:
    """The sketch of many sequences, which lie on one axis with `spacing` after each.

    An entry packs a k-mer, its place and its strand, and the entries are sorted. That is slower to
    search than a `Sketch` with its table, but takes a quarter of the memory.
    """

    def __init__(self, sequences: Collection[str], sampling: Sampling, spacing: int) -> None:
        self.sampling, self._place_bits = sampling, 64 - 2 * sampling.k
        self.starts = offsets_of(np.array([len(bases) + spacing for bases in sequences]))
        if self.starts[-1] >= self.capacity(sampling):
            raise ValueError(f"The sequences are too long to index by {sampling.k}-mers.")
        blocks = (
            self._packed(encode(bases[at : at + _BLOCK + sampling.k - 1]), start + at)
            for bases, start in zip(sequences, self.starts.tolist(), strict=False)
            for at in range(0, len(bases), _BLOCK)
        )
        self._entries = np.concatenate(list(blocks))
        self._entries.sort()

    @staticmethod
    def capacity(sampling: Sampling) -> int:
        """The length of the axis: 8 Gb at k = 15, and a quarter of that for each base more."""
        return 1 << 63 - 2 * sampling.k

    def sequence_at(self, place: int) -> int:
        return int(np.searchsorted(self.starts, place, "right")) - 1

    def anchors(self, query: Codes, most: int) -> Iterator[Indices]:
        """Sorted rows of (place, offset in the query), and then those of its reverse complement.

        K-mers with more than `most` places are left out.
        """
        own, mask = self._packed(query, 0), np.uint64((1 << self._place_bits) - 1)
        firsts = np.searchsorted(self._entries, own & ~mask)
        copies = np.searchsorted(self._entries, own | mask, "right") - firsts
        indices, rows = ranges(firsts, np.where(copies > most, 0, copies))
        here, there = ((each & mask).view(np.int64) for each in (own[indices], self._entries[rows]))
        last = len(query) - self.sampling.k
        for is_reverse, offsets in enumerate((here >> 1, last - (here >> 1))):
            on_strand = (here ^ there) & 1 == is_reverse
            places, offsets = there[on_strand] >> 1, offsets[on_strand]
            yield np.column_stack([places, offsets])[np.lexsort((offsets, places))]

    def _packed(self, codes: Codes, start: int) -> np.ndarray:
        sketch = Sketch.of(codes, self.sampling)
        places = (sketch.positions + start) << 1 | sketch.is_forward
        return (sketch.kmers << self._place_bits | places).view(np.uint64)


@kernel
def _sample(codes: Codes, k: int, limit: int, multiplier: int, increment: int, found: Ints) -> int:
    forward = reverse = known = count = 0
    for end in range(len(codes)):
        forward, reverse, known = rolled(forward, reverse, known, codes[end], k)
        kmer = min(forward, reverse)
        if np.uint64(kmer * multiplier + increment) < np.uint64(limit) and known >= k:
            found[count, 0], found[count, 1] = end - k + 1, 2 * kmer + (forward < reverse)
            count += 1
    return count


@kernel
def _fill(firsts: Int32s, held: Ints, rows: Int32s, keys: Ints) -> None:
    """A counting sort, which fills each bucket from its end."""
    buckets = len(firsts) - 1
    for key in keys:
        firsts[bucket_of(key, buckets)] += key != INVALID
    for bucket in range(buckets):
        firsts[bucket + 1] += firsts[bucket]
    for row in range(len(keys) - 1, -1, -1):
        if keys[row] != INVALID:
            bucket = bucket_of(keys[row], buckets)
            firsts[bucket] -= 1
            held[firsts[bucket]], rows[firsts[bucket]] = keys[row], row


@kernel
def _find(
    firsts: Int32s, held: Ints, rows: Int32s, keys: Ints, enough: int, found: Indices, copies: Ints
) -> None:
    for i in range(len(keys)):
        bucket = bucket_of(keys[i], len(firsts) - 1)
        row, count = MISSING, 0
        for entry in range(firsts[bucket], firsts[bucket + 1]):
            if held[entry] == keys[i]:
                row = row if count else rows[entry]
                count += 1
                if count == enough:
                    break
        found[i], copies[i] = row, count


@kernel
def _list_rows(firsts: Int32s, held: Ints, rows: Int32s, keys: Ints, found: Indices) -> None:
    """Each key is there once for each of its rows."""
    count = 0
    while count < len(keys):
        key = keys[count]
        bucket = bucket_of(key, len(firsts) - 1)
        for entry in range(firsts[bucket + 1] - 1, firsts[bucket] - 1, -1):
            if held[entry] == key:
                found[count] = rows[entry]
                count += 1
