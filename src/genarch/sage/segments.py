"""The pieces of a haplotype in which reads are counted."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from genarch.sequence.arrays import Floats, Indices
from genarch.sequence.dna import UNKNOWN, Codes
from genarch.sequence.seeds import Sketch

OUTSIDE = -1


@dataclass(frozen=True)
class Segments:
    """Sorted and not overlapping. Reads between them have no place."""

    starts: Indices
    ends: Indices
    expected: Floats | None = None  # reads in each, where the user has said

    @classmethod
    def between(cls, cuts: Indices) -> Self:
        return cls(cuts[:-1], cuts[1:])

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def lengths(self) -> Indices:
        return self.ends - self.starts

    def holding(self, positions: NDArray[np.integer]) -> NDArray[np.int32]:
        """Each position's segment, or OUTSIDE. A read that hangs off the start counts as at 0."""
        owner = np.full(self.ends.max(initial=0) + 1, OUTSIDE, dtype=np.int32)
        for segment, (start, end) in enumerate(zip(self.starts, self.ends, strict=True)):
            owner[start:end] = segment
        return owner.take(positions, mode="clip")

    def composition(self, codes: Codes) -> tuple[Floats, Floats]:
        """Each segment's count of known bases, and their share of G and C."""
        pieces = (codes[start:end] for start, end in zip(self.starts, self.ends, strict=True))
        counts = np.array([np.bincount(piece, minlength=UNKNOWN + 1) for piece in pieces])
        known = counts[:, :UNKNOWN].sum(axis=1).astype(np.float64)
        return known, counts[:, 1:3].sum(axis=1) / np.maximum(known, 1)


def own_segments(rows: Sequence[tuple[int, int, float | None]]) -> Segments:
    """From sorted (start, end, expected reads or None)."""
    starts, ends, expected = zip(*rows, strict=True)
    counts = None if None in expected else np.array(expected)
    return Segments(np.array(starts), np.array(ends), counts)


def fixed_segments(length: int, size: int) -> Segments:
    """The paper's: all of one size but the last."""
    return Segments.between(np.append(np.arange(0, length, size), length))


def landmark_segments(codes: Codes, start: int, end: int, size: int) -> Segments:
    """Cut at each landmark that has the least hash within half a size to either side.

    Haplotypes that share a stretch then cut it alike, whatever lies upstream, and so count the
    same reads together. Fixed cuts would give each haplotype its own sampling noise.
    """
    landmarks = Sketch.of(codes[start:end])
    positions, hashes = landmarks.positions, landmarks.hashes
    firsts = np.searchsorted(positions, positions - size // 2)
    lasts = np.searchsorted(positions, positions + size // 2, "right")
    nearby_least = np.minimum.reduceat(
        np.append(hashes, 0), np.column_stack([firsts, lasts]).ravel()
    )
    cuts = [0]
    for position in positions[nearby_least[0::2] == hashes].tolist():
        if cuts[-1] + size // 2 <= position <= end - start - size // 2:
            cuts.append(position)
    return Segments.between(start + np.array([*cuts, end - start]))
