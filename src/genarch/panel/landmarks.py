"""Landmarks: the one 21-mer in about 32 whose hash is small.

They depend only on the sequence around them, so identical stretches of two haplotypes have the
same landmarks, on either strand.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from genarch.jit import kernel
from genarch.sequence.dna import UNKNOWN, Codes
from genarch.sequence.reads import Indices, Ragged, offsets_of

K = 21
_SPARSENESS_BITS = 5
_MIX = 0x2545F4914F6CDD1D


@dataclass(frozen=True)
class Landmarks:
    """Haplotype h has the rows offsets[h]:offsets[h + 1], in order of position."""

    offsets: Indices
    positions: Indices
    hashes: Indices
    is_forward: NDArray[np.bool_]

    def rows(self, haplotype: int) -> slice:
        return slice(self.offsets[haplotype], self.offsets[haplotype + 1])

    @cached_property
    def haplotypes(self) -> Indices:
        return np.repeat(np.arange(len(self.offsets) - 1), np.diff(self.offsets))

    @cached_property
    def kinds(self) -> Indices:
        """Small integers that are equal where the 21-mers are equal, strand included."""
        return np.unique(2 * self.hashes + self.is_forward, return_inverse=True)[1]


def find_landmarks(sequences: Ragged) -> Landmarks:
    found = [landmarks_of(sequences[h]) for h in range(len(sequences))]
    positions, hashes, is_forward = map(np.concatenate, zip(*found, strict=True))
    offsets = offsets_of(np.array([len(part[0]) for part in found]))
    return Landmarks(offsets, positions, hashes, is_forward)


def landmarks_of(codes: Codes) -> tuple[Indices, Indices, NDArray[np.bool_]]:
    """Positions, hashes, and whether the 21-mer as read is the smaller of its two strands."""
    table = np.empty((len(codes), 3), dtype=np.int64)
    found = table[: _scan(codes, table)]
    return found[:, 0].copy(), found[:, 1].copy(), found[:, 2] == 1


def are_reversed(sequences: Ragged) -> NDArray[np.bool_]:
    """The records that run against most of the panel, or against its first in an even split."""
    _, hashes, is_forward = landmarks_of(sequences[int(np.argmax(sequences.lengths))])
    known, first, copies = np.unique(hashes, return_index=True, return_counts=True)
    known, strands = known[copies == 1], is_forward[first[copies == 1]]
    opposed = np.zeros(len(sequences), dtype=np.bool_)
    for haplotype in range(len(sequences) if len(known) else 0):
        _, hashes, is_forward = landmarks_of(sequences[haplotype])
        at = np.searchsorted(known, hashes).clip(max=len(known) - 1)
        disagrees = (strands[at] != is_forward)[known[at] == hashes]
        opposed[haplotype] = 2 * disagrees.sum() > len(disagrees)
    return ~opposed if 2 * opposed.sum() + opposed[0] > len(opposed) else opposed


@kernel
def _scan(codes: Codes, table: Indices) -> int:
    forward = reverse = known = count = 0
    for end in range(len(codes)):
        base = codes[end] & 3
        forward = (forward << 2 | base) & (1 << 2 * K) - 1
        reverse = reverse >> 2 | (3 - base) << 2 * (K - 1)
        known = 0 if codes[end] == UNKNOWN else known + 1
        mixed = (min(forward, reverse) + 1 << 1 | 1) * _MIX
        if mixed >> 64 - _SPARSENESS_BITS == 0 and known >= K:
            table[count, 0], table[count, 1], table[count, 2] = (
                end - K + 1,
                mixed,
                forward < reverse,
            )
            count += 1
    return count
