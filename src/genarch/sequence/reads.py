"""Sequencing reads in flat arrays, which kernels can walk.

Fragment i has its mates in rows 2i and 2i + 1. A single-end read has an empty second mate.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

import numpy as np

from genarch.jit import kernel
from genarch.sequence.arrays import Bytes, Flags, Indices, offsets_of
from genarch.sequence.dna import UNKNOWN

_BATCH_BYTES = 1 << 16  # the k-mers of a batch stay in the processor's cache


@dataclass(frozen=True)
class Ragged:
    """Rows of bytes laid end to end: row i is data[offsets[i]:offsets[i + 1]]."""

    data: Bytes
    offsets: Indices

    @classmethod
    def of(cls, rows: Sequence[bytes | Bytes]) -> Self:
        data = np.frombuffer(bytearray().join(map(bytes, rows)), dtype=np.uint8)
        return cls(data, offsets_of(np.array([len(row) for row in rows], dtype=np.int64)))

    @classmethod
    def gather(cls, source: Bytes, starts: Indices, lengths: Indices) -> Self:
        offsets = offsets_of(lengths)
        data = np.empty(offsets[-1], dtype=np.uint8)
        _copy_rows(source, np.ascontiguousarray(starts, dtype=np.int64), offsets, data)
        return cls(data, offsets)

    @classmethod
    def concatenate(cls, parts: Sequence[Self]) -> Self:
        if not parts:
            return cls.of([])
        lengths = np.concatenate([part.lengths for part in parts])
        return cls(np.concatenate([part.data for part in parts]), offsets_of(lengths))

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __getitem__(self, row: int) -> Bytes:
        return self.data[self.offsets[row] : self.offsets[row + 1]]

    @property
    def lengths(self) -> Indices:
        return np.diff(self.offsets)

    def as_bytes(self) -> list[bytes]:
        data = self.data.tobytes()
        return [data[start:end] for start, end in pairwise(self.offsets.tolist())]

    def take(self, rows: Indices) -> Self:
        return self.gather(self.data, self.offsets[rows], self.lengths[rows])

    def truncated(self, lengths: Indices) -> Self:
        return self.gather(self.data, self.offsets[:-1], lengths)

    def separated(self) -> Bytes:
        """Rows of bases as one sequence, with an unknown base after each to part their k-mers."""
        return np.insert(self.data, self.offsets[1:], UNKNOWN)

    def batches(self) -> Iterator[tuple[int, Self]]:
        """Runs of whole rows, each with the index of its first."""
        first = 0
        while first < len(self):
            start = self.offsets[first]
            stop = min(int(np.searchsorted(self.offsets, start + _BATCH_BYTES)), len(self))
            offsets = self.offsets[first : stop + 1]
            yield first, type(self)(self.data[start : offsets[-1]], offsets - start)
            first = stop


@dataclass(frozen=True)
class Reads:
    names: Ragged  # one row a fragment
    bases: Ragged  # `dna` codes as sequenced, two rows a fragment
    qualities: Ragged  # Phred values, laid out like the bases

    @classmethod
    def concatenate(cls, parts: Sequence[Self]) -> Self:
        return cls(
            Ragged.concatenate([part.names for part in parts]),
            Ragged.concatenate([part.bases for part in parts]),
            Ragged.concatenate([part.qualities for part in parts]),
        )

    def __len__(self) -> int:
        return len(self.names)

    @property
    def is_paired(self) -> Flags:
        return self.bases.lengths[1::2] > 0

    def name(self, fragment: int) -> str:
        return self.names[fragment].tobytes().decode("ascii", "replace")

    def take(self, fragments: Indices) -> Self:
        rows = (2 * fragments[:, None] + np.arange(2)).ravel()
        return type(self)(
            self.names.take(fragments), self.bases.take(rows), self.qualities.take(rows)
        )


@kernel
def _copy_rows(source: Bytes, starts: Indices, offsets: Indices, data: Bytes) -> None:
    for row in range(len(starts)):
        target = data[offsets[row] : offsets[row + 1]]
        origin = source[starts[row] :]
        for i in range(len(target)):
            target[i] = origin[i]
