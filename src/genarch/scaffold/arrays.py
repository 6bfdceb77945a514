"""The array types of this package, and the few operations on them that its modules share."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from genarch.sequence.reads import Ragged

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

BATCH_BASES = 1 << 16  # the k-mers of a batch stay in the processor's cache


def batches(rows: Ragged) -> Iterator[tuple[int, Ragged]]:
    """Runs of whole rows, each with the index of its first."""
    first = 0
    while first < len(rows):
        start = rows.offsets[first]
        stop = min(int(np.searchsorted(rows.offsets, start + BATCH_BASES)), len(rows))
        offsets = rows.offsets[first : stop + 1]
        yield first, Ragged(rows.data[start : offsets[-1]], offsets - start)
        first = stop


def equal_pairs(one: Ints, other: Ints) -> tuple[Ints, Ints]:
    """Every (i, j) with one[i] == other[j]. `other` is sorted, and neither is negative."""
    copies = np.bincount(other, minlength=one.max(initial=0) + 1)
    partners = copies[one]
    in_one = np.repeat(np.arange(len(one)), partners)
    run_starts = (np.cumsum(copies) - copies)[one] - (np.cumsum(partners) - partners)
    return in_one, run_starts[in_one] + np.arange(len(in_one))


def distinct(values: Ints) -> Ints:
    """The values that aren't negative, sorted and once each; far quicker than `np.unique`."""
    values = np.sort(values)
    return values[np.diff(values, prepend=-1) != 0]


def pack_pairs(high: Ints, low: Ints) -> Ints:
    return high << 32 | low


def unpack_pairs(pairs: Ints) -> tuple[Ints, Ints]:
    return pairs >> 32, pairs & 0xFFFFFFFF
