"""K-mers of up to 31 bases, two bits a base in an int64, first base highest.

Both functions give one value for each start, and `INVALID` where the k-mer holds an unknown base.
"""

import numpy as np
from numpy.typing import NDArray

from genarch.jit import kernel
from genarch.sequence.dna import UNKNOWN, Codes, reverse_complement_codes

INVALID = -1
Kmers = NDArray[np.int64]


def forward_kmers(codes: Codes, k: int) -> Kmers:
    kmers = np.empty(max(len(codes) - k + 1, 0), dtype=np.int64)
    _roll(codes, k, kmers)
    return kmers


def canonical_kmers(codes: Codes, k: int) -> Kmers:
    """The smaller of each k-mer and its reverse complement."""
    reverse = forward_kmers(reverse_complement_codes(codes), k)[::-1]
    return np.minimum(forward_kmers(codes, k), reverse)


def distinct_kmers(codes: Codes, k: int) -> Kmers:
    """The sorted set of valid canonical k-mers."""
    kmers = np.sort(canonical_kmers(codes, k))
    return kmers[np.diff(kmers, prepend=INVALID) != 0]


@kernel
def _roll(codes: Codes, k: int, kmers: Kmers) -> None:
    mask = (1 << 2 * k) - 1
    kmer = known = 0
    for end in range(len(codes)):
        kmer = (kmer << 2 | codes[end] & 3) & mask
        known = 0 if codes[end] == UNKNOWN else known + 1
        if end >= k - 1:
            kmers[end - k + 1] = kmer if known >= k else INVALID
