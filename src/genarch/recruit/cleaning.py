"""Adapter read-through, stubs, overlong reads and PCR duplicates."""

import numpy as np

from genarch.formats.tally import SHORTEST_READ
from genarch.jit import kernel
from genarch.sequence.arrays import Indices
from genarch.sequence.dna import Codes, encode
from genarch.sequence.reads import Ragged, Reads

# The starts of Illumina's TruSeq and Nextera adapters, and of MGI's.
_ADAPTERS = np.array(
    [encode(start) for start in ("AGATCGGAAGAGC", "CTGTCTCTTATAC", "AAGTCGGAGGCCA")]
)
# One error can leave a shorter mate with no seed, and its whole pair with no place.
SURE_LENGTH = 44
_MIN_INSERT = 30
_OVERLAP_MISMATCH_RATE = 0.1
_DUPLICATE_PREFIX = 30


def cut_to_inserts(reads: Reads) -> Reads:
    reads = without_stubs(reads)
    return trimmed(reads, adapter_free_lengths(reads))


def adapter_free_lengths(reads: Reads) -> Indices:
    """Mates end where they run past each other's start; a single read, at a known adapter."""
    lengths = reads.bases.lengths
    _clip_to_overlap(reads.bases.data, reads.bases.offsets, lengths)
    _clip_single_reads(reads.bases.data, reads.bases.offsets, lengths)
    return lengths


def without_stubs(reads: Reads) -> Reads:
    """Empties the mates that are too short to place. A mate that is left alone comes first."""
    lengths = reads.bases.lengths
    mates = np.arange(len(lengths)) ^ 1
    is_stub = (lengths < SHORTEST_READ) | (lengths < np.minimum(lengths[mates] // 2, SURE_LENGTH))
    reads = trimmed(reads, np.where(is_stub, 0, lengths))
    # An empty row takes no room, so moving its boundary swaps the two mates.
    offsets, swapped = reads.bases.offsets.copy(), 2 * np.flatnonzero(is_stub[0::2])
    offsets[swapped + 1] = offsets[swapped + 2]
    bases, qualities = (Ragged(part.data, offsets) for part in (reads.bases, reads.qualities))
    return Reads(reads.names, bases, qualities)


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
def _clip_single_reads(bases: Codes, offsets: Indices, lengths: Indices) -> None:
    size = _ADAPTERS.shape[1]
    for row in range(0, len(lengths), 2):
        read = bases[offsets[row] :]
        for start in range(lengths[row] - size if lengths[row + 1] == 0 else 0, 0, -1):
            for adapter in range(len(_ADAPTERS)):
                matched = 0
                while matched < size and read[start + matched] == _ADAPTERS[adapter, matched]:
                    matched += 1
                if matched == size:
                    lengths[row] = start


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
