"""An in-place radix sort for non-negative 64-bit keys.

Sorting is most of COMBAT's work, and NumPy's AVX-512 sort is several times slower than this one
on AMD processors. A range of keys is dealt into buckets by the top bits of its own span, until
the buckets are small enough for one pass of insertion sort to finish them all.
"""

import numpy as np

from genarch.jit import kernel
from genarch.sequence.arrays import Ints

_BUCKETS = 1 << 12
_SMALL = 24
_DEPTH = 64  # a round narrows the span by at least one bit


@kernel
def radix_sort(keys: Ints) -> None:
    """Sort the keys in place, with scratch space of the same size."""
    scratch = np.empty(len(keys), dtype=np.int64)
    ends = np.empty(_BUCKETS + 1, dtype=np.int64)
    pending = np.empty((_DEPTH * _BUCKETS, 2), dtype=np.int64)
    pending[0, 0], pending[0, 1], waiting = 0, len(keys), int(len(keys) > _SMALL)
    while waiting:
        waiting -= 1
        base, stop = pending[waiting, 0], pending[waiting, 1]
        start = 0
        for bucket in range(_deal(keys[base:stop], scratch, ends)):
            if ends[bucket] - start > _SMALL:
                pending[waiting, 0], pending[waiting, 1] = base + start, base + ends[bucket]
                waiting += 1
            start = ends[bucket]
    for i in range(1, len(keys)):
        key, place = keys[i], i
        while place and keys[place - 1] > key:
            keys[place] = keys[place - 1]
            place -= 1
        keys[place] = key


@kernel
def _deal(keys: Ints, scratch: Ints, ends: Ints) -> int:
    """Order the keys by bucket, note where each ends, and return how many may be unsorted."""
    low = high = keys[0]
    for i in range(len(keys)):
        low, high = min(low, keys[i]), max(high, keys[i])
    shift = 0
    while (high - low) >> shift >= min(_BUCKETS, 2 * len(keys)):
        shift += 1
    buckets = ((high - low) >> shift) + 1
    ends[: buckets + 1] = 0
    for i in range(len(keys)):
        ends[((keys[i] - low) >> shift) + 1] += 1
    for bucket in range(buckets):
        ends[bucket + 1] += ends[bucket]
    for i in range(len(keys)):
        bucket = (keys[i] - low) >> shift
        scratch[ends[bucket]] = keys[i]
        ends[bucket] += 1
    for i in range(len(keys)):
        keys[i] = scratch[i]
    return buckets if shift else 0
