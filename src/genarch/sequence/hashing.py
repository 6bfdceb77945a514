"""Hashes of k-mers and of longer windows. Arithmetic wraps at 64 bits.

Hashes choose samples and fix the order of ties, so results change if any of these does.
"""

import numpy as np

from genarch.jit import inlined, kernel
from genarch.sequence.arrays import Indices, Ints
from genarch.sequence.dna import Codes
from genarch.sequence.kmers import INVALID, LONGEST_K, canonical_kmers

MIX = 0x2545F4914F6CDD1D  # odd, so multiplying by it is one to one
_SECOND_MIX, _THIRD_MIX = 0x369DEA0F31A53F85, 0x5851F42D4C957F2D


@inlined
def bucket_of(key: int, buckets: int) -> int:
    """`buckets` is a power of two."""
    return key * MIX >> 32 & buckets - 1


@kernel
def pair_hash(left: int, right: int) -> int:
    """56 bits, from a key of two words."""
    mixed = (left * MIX + right) * _SECOND_MIX
    return (mixed ^ mixed >> 32) * _THIRD_MIX >> 8 & (1 << 56) - 1


def kmer_hashes(codes: Codes, k: int) -> Ints:
    """Like `canonical_kmers`, for k up to 62. A long k-mer is known by those at its two ends.

    Their order and strands are lost, so a few long k-mers of inverted repeats share a hash.
    """
    packed = canonical_kmers(codes, min(k, LONGEST_K))
    mixed = (packed ^ packed >> 29) * MIX
    mixed ^= mixed >> 32
    shift = max(k - LONGEST_K, 0)
    count = max(len(packed) - shift, 0)
    hashes = (mixed[:count] + mixed[shift:]) >> 1 & (1 << 62) - 1
    hashes[(packed[:count] == INVALID) | (packed[shift:] == INVALID)] = INVALID
    return hashes


def window_hashes(codes: Codes, starts: Indices, ends: Indices) -> Ints:
    """Polynomial hashes of one strand, which differ for windows of different length."""
    prefixes = np.zeros(len(codes) + 1, dtype=np.int64)
    _hash_prefixes(codes, prefixes)
    powers = np.cumprod(np.full((ends - starts).max(), _THIRD_MIX))
    return prefixes[ends] - prefixes[starts] * powers[ends - starts - 1]


@kernel
def _hash_prefixes(codes: Codes, prefixes: Ints) -> None:
    running = 0
    for i in range(len(codes)):
        running = running * _THIRD_MIX + codes[i] + 1
        prefixes[i + 1] = running
