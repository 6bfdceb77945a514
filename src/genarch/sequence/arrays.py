"""The array types that the methods share, and arithmetic on arrays of indices."""

import numpy as np
from numpy.typing import NDArray

Bytes = NDArray[np.uint8]
Flags = NDArray[np.bool_]
Floats = NDArray[np.float64]
Int32s = NDArray[np.int32]
Ints = NDArray[np.int64]
Indices = Ints  # that point into another array


def offsets_of(lengths: NDArray[np.integer]) -> Indices:
    """Where each row starts if they are laid end to end, and where the last one ends."""
    offsets = np.zeros(len(lengths) + 1, dtype=np.int64)
    np.cumsum(lengths, out=offsets[1:])
    return offsets


def ranges(firsts: Indices | int, counts: Ints) -> tuple[Indices, Indices]:
    """Every (i, j) with firsts[i] <= j < firsts[i] + counts[i], in order."""
    rows = np.repeat(np.arange(len(counts)), counts)
    return rows, np.arange(len(rows)) + (firsts - offsets_of(counts)[:-1])[rows]


def equal_pairs(one: Ints, other: Ints) -> tuple[Indices, Indices]:
    """Every (i, j) with one[i] == other[j]. Both are small, not negative, and `other` sorted."""
    copies = np.bincount(other, minlength=one.max(initial=0) + 1)
    return ranges(offsets_of(copies)[one], copies[one])


def overlaps(
    starts: np.ndarray, ends: np.ndarray, sorted_starts: Indices, sorted_ends: Indices
) -> tuple[Indices, Indices]:
    """Every (i, j) with starts[i] < sorted_ends[j] and sorted_starts[j] < ends[i]."""
    firsts = np.searchsorted(sorted_ends, starts, "right")
    return ranges(firsts, (np.searchsorted(sorted_starts, ends) - firsts).clip(min=0))


def coverage(starts: np.ndarray, ends: np.ndarray, length: int) -> Ints:
    """How many of the intervals hold each position from 0 to `length`, inclusive."""
    opened, closed = (np.bincount(p.clip(0, length), minlength=length + 1) for p in (starts, ends))
    return np.cumsum(opened - closed)


def distinct(values: Ints) -> Ints:
    """The values other than -1, sorted and once each; far quicker than `np.unique`."""
    values = np.sort(values)
    return values[np.diff(values, prepend=-1) != 0]


def pack_pairs(high: Ints, low: Ints) -> Ints:
    return high << 32 | low


def unpack_pairs(pairs: Ints) -> tuple[Ints, Ints]:
    return pairs >> 32, pairs & 0xFFFFFFFF


def true_runs(flags: np.ndarray) -> list[list[int]]:
    """The start and end of each unbroken run of True."""
    return np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2).tolist()
