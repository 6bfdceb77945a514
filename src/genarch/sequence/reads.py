"""Sequencing reads in flat arrays, which kernels can walk.

Fragment i has its mates in rows 2i and 2i + 1. A single-end read has an empty second mate.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

import numpy as np
from numpy.typing import NDArray

from genarch.jit import kernel

Bytes = NDArray[np.uint8]
Indices = NDArray[np.int64]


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
    def is_paired(self) -> NDArray[np.bool_]:
        return self.bases.lengths[1::2] > 0

    def name(self, fragment: int) -> str:
        return self.names[fragment].tobytes().decode("ascii", "replace")

    def take(self, fragments: Indices) -> Self:
        rows = (2 * fragments[:, None] + np.arange(2)).ravel()
        return type(self)(
            self.names.take(fragments), self.bases.take(rows), self.qualities.take(rows)
        )


def offsets_of(lengths: NDArray[np.integer]) -> Indices:
    offsets = np.zeros(len(lengths) + 1, dtype=np.int64)
    np.cumsum(lengths, out=offsets[1:])
    return offsets


@kernel
def _copy_rows(source: Bytes, starts: Indices, offsets: Indices, data: Bytes) -> None:
    for row in range(len(starts)):
        target = data[offsets[row] : offsets[row + 1]]
        origin = source[starts[row] :]
        for i in range(len(target)):
            target[i] = origin[i]
