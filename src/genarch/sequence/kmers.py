"""K-mers of up to 31 bases, two bits a base in an int64, first base highest.

An array of k-mers has one for each start, and `INVALID` where the k-mer holds an unknown base.
"""

import numpy as np

from genarch.jit import inlined, kernel
from genarch.sequence.arrays import Ints
from genarch.sequence.dna import UNKNOWN, Codes, reverse_complement_codes

INVALID = -1
LONGEST_K = 31
Kmers = Ints


def forward_kmers(codes: Codes, k: int) -> Kmers:
    return _kmers(codes, k, is_canonical=False)


def reverse_kmers(codes: Codes, k: int) -> Kmers:
    """The reverse complement of each k-mer."""
    return forward_kmers(reverse_complement_codes(codes), k)[::-1]


def canonical_kmers(codes: Codes, k: int) -> Kmers:
    """The smaller of each k-mer and its reverse complement."""
    return _kmers(codes, k, is_canonical=True)


@inlined
def rolled(forward: int, reverse: int, known: int, code: int, k: int) -> tuple[int, int, int]:
    """One base on: the k-mer, its reverse complement, and the bases since an unknown one."""
    forward = (forward << 2 | code & 3) & (1 << 2 * k) - 1
    reverse = reverse >> 2 | (3 - (code & 3)) << 2 * (k - 1)
    return forward, reverse, 0 if code == UNKNOWN else known + 1


def _kmers(codes: Codes, k: int, is_canonical: bool) -> Kmers:
    kmers = np.empty(len(codes), dtype=np.int64)
    _roll(codes, k, is_canonical, kmers)
    return kmers[k - 1 :]


@kernel
def _roll(codes: Codes, k: int, is_canonical: bool, ending_at: Kmers) -> None:
    forward = reverse = known = 0
    for end in range(len(codes)):
        forward, reverse, known = rolled(forward, reverse, known, codes[end], k)
        kmer = min(forward, reverse) if is_canonical else forward
        ending_at[end] = kmer if known >= k else INVALID
