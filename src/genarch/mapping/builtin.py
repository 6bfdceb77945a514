"""The built-in mapper: seed and align each mate once against the panel's distinct stretches."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from genarch.mapping.banded import align_in_windows, pack_bases
from genarch.mapping.costs import cost_limits, mismatch_costs
from genarch.mapping.placements import Placements
from genarch.mapping.seeds import K, candidates
from genarch.panel.stretches import Stretches
from genarch.sequence.arrays import Bytes, Indices, Int32s
from genarch.sequence.dna import COMPLEMENT
from genarch.sequence.kmers import forward_kmers
from genarch.sequence.reads import Ragged, Reads
from genarch.sequence.seeds import SeedTable

_BATCH_FRAGMENTS = 4096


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
