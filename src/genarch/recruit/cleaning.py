"""Adapter read-through, overlong reads and PCR duplicates."""

import numpy as np

from genarch.jit import kernel
from genarch.sequence.arrays import Indices
from genarch.sequence.dna import Codes, encode
from genarch.sequence.reads import Reads

# The starts of Illumina's TruSeq and Nextera adapters.
_ADAPTERS = [encode(start).tobytes() for start in ("AGATCGGAAGAGC", "CTGTCTCTTATAC")]
_MIN_INSERT = 30
_OVERLAP_MISMATCH_RATE = 0.1
_DUPLICATE_PREFIX = 30


def adapter_free_lengths(reads: Reads) -> Indices:
    """Mates end where they run past each other's start; a single read, at a known adapter."""
    lengths = reads.bases.lengths
    _clip_to_overlap(reads.bases.data, reads.bases.offsets, lengths)
    for row in (2 * np.flatnonzero(~reads.is_paired)).tolist():
        bases = reads.bases[row].tobytes()
        starts = [at for adapter in _ADAPTERS if (at := bases.find(adapter, 1)) > 0]
        lengths[row] = min(starts, default=lengths[row])
    return lengths


def trimmed(reads: Reads, lengths: Indices) -> Reads:
    return Reads(reads.names, reads.bases.truncated(lengths), reads.qualities.truncated(lengths))


def without_duplicates(reads: Reads) -> Reads:
    """Keeps the first of the pairs whose mates start alike.

    Single reads are all kept: at 30x, a fifth of them share a start by chance.
    """
    prefixes = reads.bases.truncated(np.minimum(reads.bases.lengths, _DUPLICATE_PREFIX)).as_bytes()
    first_seen: dict[object, int] = {}
    for fragment, mates in enumerate(zip(prefixes[0::2], prefixes[1::2], strict=True)):
        first_seen.setdefault(mates if mates[1] else fragment, fragment)
    return reads.take(np.array(list(first_seen.values()), dtype=np.int64))


@kernel
def _clip_to_overlap(bases: Codes, offsets: Indices, lengths: Indices) -> None:
    for row in range(0, len(lengths), 2):
        first, second = bases[offsets[row] :], bases[offsets[row + 1] :]
        for insert in range(min(lengths[row], lengths[row + 1]), _MIN_INSERT - 1, -1):
            mismatches = 0
            for i in range(insert):
                mismatches += first[i] + second[insert - 1 - i] != 3
                if mismatches > 3 + 2 * _OVERLAP_MISMATCH_RATE * i:
                    mismatches = insert  # hopeless: most offsets end here, within a few bases
                    break
            if mismatches <= _OVERLAP_MISMATCH_RATE * insert:
                lengths[row] = lengths[row + 1] = insert
                break
