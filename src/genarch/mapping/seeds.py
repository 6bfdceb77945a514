"""Candidate diagonals from exact 22-mers, as in Bowtie2 but at twice as many offsets."""

from collections.abc import Iterator

import numpy as np

from genarch.jit import kernel
from genarch.panel.stretches import BAND, Stretches
from genarch.sequence.arrays import Indices, Int32s
from genarch.sequence.dna import Codes
from genarch.sequence.hashing import bucket_of
from genarch.sequence.kmers import Kmers, rolled
from genarch.sequence.reads import Ragged
from genarch.sequence.seeds import SeedTable

K = 22
STEP = 7
# A seed with more places than this is a satellite or a homopolymer, and tells nothing.
_MAX_PLACES = 5000
_BATCH = 1 << 18


def candidates(table: SeedTable, stretches: Stretches, strands: Ragged) -> Iterator[Int32s]:
    """Batches of (row of `strands`, start of a window in the text whose k-mers `table` holds)."""
    room = _BATCH + _MAX_PLACES * (strands.lengths.max(initial=0) // STEP + 2)
    found = np.empty((room, 2), dtype=np.int32)
    seen_by = np.full(len(stretches.text), -1, dtype=np.int32)
    index, row = (*table, stretches.stretch_at), 0
    while row < len(strands):
        row, count = _find_candidates(strands.data, strands.offsets, row, index, seen_by, found)
        yield found[:count]


@kernel
def _find_candidates(
    bases: Codes,
    offsets: Indices,
    row: int,
    index: tuple[Int32s, Kmers, Int32s, Int32s],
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
            kmer, _, known = rolled(kmer, 0, known, read[end], K)
            start = end - K + 1
            if known < K or (start % STEP and end < len(read) - 1):
                continue
            bucket = bucket_of(kmer, len(first_rows) - 1)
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
