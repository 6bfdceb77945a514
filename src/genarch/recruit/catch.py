"""The reads caught for one locus so far, in bounded memory.

Past the limit, the catch is thinned by a hash of the read's name. What is kept doesn't depend on
the order of the input, and stays a uniform sample.
"""

import zlib
from dataclasses import dataclass, field

import numpy as np

from genarch.formats.tally import SHORTEST_READ, Tally
from genarch.recruit.bait import Bait
from genarch.recruit.cleaning import (
    adapter_free_lengths,
    trimmed,
    without_duplicates,
    without_stubs,
)
from genarch.sequence.arrays import Indices
from genarch.sequence.hashing import MIX
from genarch.sequence.reads import Reads

_HASH_RANGE = 1 << 32


@dataclass(frozen=True)
class Recruited:
    reads: Reads
    caught: int  # fragments, before any were dropped
    kept_share: float  # below 1 if the depth was extreme
    duplicates: int
    trimmed: int  # fragments that read through into their adapter
    # The rest count reads, not fragments. Files of the first release have neither.
    dropped: dict[str, int] = field(default_factory=dict)
    tally: Tally | None = None


@dataclass
class Catch:
    bait: Bait
    max_bases: int
    caught: int = 0
    kept_share: float = 1.0
    _batches: list[Reads] = field(default_factory=list)
    _bases: int = 0
    _caught_reads: int = 0

    def offer(self, reads: Reads) -> None:
        taken = reads.take(np.flatnonzero(self.bait.takes(reads)))
        if len(taken):
            self.caught += len(taken)
            self._caught_reads += _count(taken)
            self._batches.append(self._thinned(taken))
            self._bases += len(self._batches[-1].bases.data)
        while self._bases > self.max_bases:
            self.kept_share *= 0.8
            self._batches = [self._thinned(Reads.concatenate(self._batches))]
            self._bases = len(self._batches[0].bases.data)

    def cleaned(self, max_read_length: int, keep_duplicates: bool = False) -> Recruited:
        """Sorted by name, so that FASTQ and sorted alignments give the same result."""
        reads = Reads.concatenate(self._batches)
        order = sorted(range(len(reads)), key=reads.names.as_bytes().__getitem__)
        sampled = reads.take(np.array(order, dtype=np.int64))
        reads = without_stubs(sampled)
        lengths = adapter_free_lengths(reads)
        read_through = int((lengths < reads.bases.lengths).reshape(-1, 2).any(axis=1).sum())
        reads = trimmed(reads, np.minimum(lengths, max_read_length))
        reads = reads.take(np.flatnonzero(lengths[0::2] >= SHORTEST_READ))
        distinct = reads if keep_duplicates else without_duplicates(reads)
        dropped = {
            "thinned": self._caught_reads - _count(sampled),
            "too_short": _count(sampled) - _count(reads),
            "unflagged_duplicate": _count(reads) - _count(distinct),
        }
        duplicates = len(reads) - len(distinct)
        return Recruited(distinct, self.caught, self.kept_share, duplicates, read_through, dropped)

    def _thinned(self, reads: Reads) -> Reads:
        if self.kept_share == 1:
            return reads
        return reads.take(np.flatnonzero(_name_hashes(reads) < self.kept_share * _HASH_RANGE))


def _count(reads: Reads) -> int:
    """Shorter reads were counted out as they were read."""
    return int(np.count_nonzero(reads.bases.lengths >= SHORTEST_READ))


def _name_hashes(reads: Reads) -> Indices:
    checksums = np.array([zlib.crc32(name) for name in reads.names.as_bytes()], dtype=np.int64)
    return checksums * (MIX >> 32) % _HASH_RANGE
