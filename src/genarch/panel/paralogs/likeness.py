"""How alike two sequences are, estimated from a sample of their k-mers."""

import numpy as np

from genarch.sequence.arrays import Flags, Ints, distinct
from genarch.sequence.dna import encode
from genarch.sequence.kmers import Kmers
from genarch.sequence.seeds import Sampling, Sketch

K = 17
SAMPLING = Sampling(K, limit=2**64 // 8)
NO_KMERS: Kmers = np.empty(0, dtype=np.int64)
_WINDOW = 32  # sampled k-mers, so about 250 bases


def sketch_of(sequence: str) -> Sketch:
    return Sketch.of(encode(sequence), SAMPLING)


def union(*sets: Kmers) -> Kmers:
    """Sorted and distinct, as `among` needs them."""
    return distinct(np.concatenate([NO_KMERS, *sets]))


def among(kmers: Ints, known: Kmers) -> Flags:
    if not len(known):
        return np.zeros(len(kmers), dtype=np.bool_)
    return known.take(np.searchsorted(known, kmers), mode="clip") == kmers


def share(kmers: Kmers, known: Kmers) -> float:
    return np.count_nonzero(among(kmers, known)) / max(len(kmers), 1)


def divergence(kmers: Kmers, known: Kmers) -> float:
    """Differences a base between a sequence, given by its k-mers in order, and what is known.

    A window that shares nothing is an insertion, and doesn't count.
    """
    is_shared = among(kmers, known)
    if not is_shared.any():
        return 1.0
    firsts = np.arange(0, len(kmers), _WINDOW)
    shared, sizes = np.add.reduceat(is_shared, firsts), np.diff(firsts, append=len(kmers))
    return float(1 - (shared.sum() / sizes[shared > 0].sum()) ** (1 / K))
