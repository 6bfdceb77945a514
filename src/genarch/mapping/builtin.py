"""The built-in mapper: seed and align each mate once against the panel's distinct stretches.

Candidate diagonals come from exact 22-mers, as in Bowtie2 but at twice as many offsets.
"""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from genarch.jit import kernel
from genarch.mapping.banded import align_in_windows, cost_limits, mismatch_costs, pack_bases
from genarch.mapping.placements import Placements
from genarch.panel.stretches import BAND, Stretches
from genarch.sequence.arrays import Bytes, Indices, Int32s
from genarch.sequence.dna import COMPLEMENT, Codes
from genarch.sequence.hashing import bucket_of
from genarch.sequence.kmers import Kmers, forward_kmers, rolled
from genarch.sequence.reads import Ragged, Reads
from genarch.sequence.seeds import SeedTable

K = 22
STEP = 7
# A seed with more places than this is a satellite or a homopolymer, and tells nothing.
_MAX_PLACES = 5000
_BATCH_FRAGMENTS = 4096
_BATCH_CANDIDATES = 1 << 18


def map_reads(stretches: Stretches, reads: Reads, threads: int = 1) -> Placements:
    """Reads must be no longer than the stretches were built for."""
    fragments = np.arange(len(reads))
    batches = np.split(fragments, fragments[_BATCH_FRAGMENTS::_BATCH_FRAGMENTS])
    table = SeedTable.of(forward_kmers(stretches.text, K))
    with ThreadPoolExecutor(threads) as pool:
        hits = list(pool.map(partial(_hits, stretches, table, reads), batches))
    return Placements.from_hits(stretches, reads, np.concatenate(hits))


def _hits(stretches: Stretches, table: SeedTable, reads: Reads, fragments: Indices) -> Int32s:
    bases, packed = both_strands(reads.take(fragments))
    limits = cost_limits(bases.lengths)
    hits = [np.empty((0, 4), dtype=np.int32)]
    for found in candidates(table, stretches, bases):
        starts, costs = align_in_windows(packed, stretches.text, found)
        fits = costs <= limits[found[:, 0]]
        rows, windows = found[fits].T
        strands = rows + 4 * int(fragments[0])
        hits.append(
            np.column_stack([stretches.stretch_at[windows], strands, starts[fits], costs[fits]])
        )
    return np.concatenate(hits)


def both_strands(reads: Reads) -> tuple[Ragged, Ragged]:
    """Mate r as sequenced in row 2r and reverse-complemented in 2r + 1: plain, and packed."""
    bases, offsets = reads.bases.data, reads.bases.offsets
    costs = mismatch_costs(bases, reads.qualities.data)
    starts = np.column_stack([offsets[:-1], 2 * len(bases) - offsets[1:]]).ravel()

    def interleaved(forward: Bytes, complement: Bytes) -> Ragged:
        source = np.concatenate([forward, complement[::-1]])
        return Ragged.gather(source, starts, np.repeat(reads.bases.lengths, 2))

    plain = interleaved(bases, COMPLEMENT[bases])
    return plain, Ragged(pack_bases(plain.data, interleaved(costs, costs).data), plain.offsets)


def candidates(table: SeedTable, stretches: Stretches, strands: Ragged) -> Iterator[Int32s]:
    """Batches of (row of `strands`, start of a window in the text whose k-mers `table` holds)."""
    room = _BATCH_CANDIDATES + _MAX_PLACES * (strands.lengths.max(initial=0) // STEP + 2)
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
    while row < len(offsets) - 1 and count < _BATCH_CANDIDATES:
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
