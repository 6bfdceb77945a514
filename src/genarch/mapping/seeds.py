"""Candidate diagonals from exact 22-mers, as in Bowtie2 but at twice as many offsets."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from genarch.jit import kernel
from genarch.panel.stretches import BAND, Stretches
from genarch.sequence.dna import UNKNOWN, Codes
from genarch.sequence.kmers import INVALID, forward_kmers
from genarch.sequence.reads import Indices, Ragged, offsets_of

Int32s = NDArray[np.int32]

K = 22
STEP = 7
# A seed with more places than this is a satellite or a homopolymer, and tells nothing.
_MAX_PLACES = 5000
_MIX = 0x2545F4914F6CDD1D
_BATCH = 1 << 18


@dataclass(frozen=True)
class SeedIndex:
    """The text's k-mers by hash: bucket b has the rows first_rows[b]:first_rows[b + 1]."""

    first_rows: Indices
    kmers: Indices
    positions: Int32s
    stretch_at: Int32s

    @classmethod
    def of(cls, stretches: Stretches) -> Self:
        kmers = forward_kmers(stretches.text, K)
        positions = np.flatnonzero(kmers != INVALID)
        size = 1 << len(positions).bit_length()
        buckets = kmers[positions] * _MIX >> 32 & size - 1
        ordered = (np.sort(buckets << 32 | positions) & 0xFFFFFFFF).astype(np.int32)
        first_rows = offsets_of(np.bincount(buckets, minlength=size))
        return cls(first_rows, kmers[ordered], ordered, stretches.stretch_at)

    def candidates(self, strands: Ragged) -> Iterator[Int32s]:
        """Batches of (row of `strands`, start of a window in the text)."""
        room = _BATCH + _MAX_PLACES * (strands.lengths.max(initial=0) // STEP + 2)
        found = np.empty((room, 2), dtype=np.int32)
        seen_by = np.full(len(self.stretch_at), -1, dtype=np.int32)
        index = (self.first_rows, self.kmers, self.positions, self.stretch_at)
        row = 0
        while row < len(strands):
            row, count = _find_candidates(strands.data, strands.offsets, row, index, seen_by, found)
            yield found[:count]


@kernel
def _find_candidates(
    bases: Codes,
    offsets: Indices,
    row: int,
    index: tuple[Indices, Indices, Int32s, Int32s],
    seen_by: Int32s,
    found: Int32s,
) -> tuple[int, int]:
    """Works from `row` until a batch is full. Returns the next row and the batch's size."""
    first_rows, kmers, positions, stretch_at = index
    count = 0
    while row < len(offsets) - 1 and count < _BATCH:
        read = bases[offsets[row] : offsets[row + 1]]
        kmer = known = 0
        for end in range(len(read)):
            kmer = (kmer << 2 | read[end] & 3) & (1 << 2 * K) - 1
            known = 0 if read[end] == UNKNOWN else known + 1
            start = end - K + 1
            if known < K or (start % STEP and end < len(read) - 1):
                continue
            bucket = kmer * _MIX >> 32 & len(first_rows) - 2
            if first_rows[bucket + 1] - first_rows[bucket] > _MAX_PLACES:
                continue
            for entry in range(first_rows[bucket], first_rows[bucket + 1]):
                window = positions[entry] - start - BAND
                if kmers[entry] == kmer and window >= 0 and seen_by[window] != row:
                    seen_by[window] = row
                    found[count, 0], found[count, 1] = row, window
                    count += stretch_at[window] >= 0
        row += 1
    return row, count
