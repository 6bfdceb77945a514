"""The panel's distinct stretches, so that a read is aligned once to what many haplotypes share.

Haplotypes are cut at their landmarks. Two pieces are the same stretch if they agree over their
own length and for `reach` bases beyond, so a window of that size reads the same from either.
`text` holds each stretch once, and a haplotype is a path of stretches.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from genarch.sequence.arrays import Indices, Int32s, offsets_of
from genarch.sequence.dna import UNKNOWN, Codes
from genarch.sequence.hashing import window_hashes
from genarch.sequence.reads import Ragged
from genarch.sequence.seeds import Sketch

# An alignment may stray this far to either side of its seed's diagonal, as in Bowtie2.
BAND = 15


@dataclass(frozen=True)
class Stretches:
    text: Codes
    starts: Indices  # of each stretch in the text
    ends: Indices
    path_offsets: Indices  # haplotype h takes the steps path_offsets[h]:path_offsets[h + 1]
    path_stretches: Indices
    path_positions: Indices  # of each step on its haplotype

    def steps(self, haplotype: int) -> slice:
        return slice(self.path_offsets[haplotype], self.path_offsets[haplotype + 1])

    @cached_property
    def stretch_at(self) -> Int32s:
        """For each base of the text its stretch, or -1 if it is only context for another."""
        changes = np.zeros(len(self.text) + 1, dtype=np.int32)
        numbers = np.arange(1, len(self.starts) + 1, dtype=np.int32)
        changes[self.starts] += numbers
        changes[self.ends] -= numbers
        return np.cumsum(changes[:-1], dtype=np.int32) - 1


def find_stretches(haplotypes: Sequence[Sketch], read_length: int) -> Stretches:
    reach = read_length + 2 * BAND
    cuts, keys = [], []
    for haplotype in haplotypes:
        padded = _padded(haplotype.codes, reach)
        cuts.append(np.concatenate([[0], haplotype.positions + BAND, [len(padded) - reach]]))
        keys.append(window_hashes(padded, cuts[-1][:-1], cuts[-1][1:] + reach))
    path_offsets = offsets_of(np.array([len(hashes) for hashes in keys]))
    _, first_steps, kinds = np.unique(np.concatenate(keys), return_index=True, return_inverse=True)
    path_stretches = np.argsort(np.argsort(first_steps))[kinds]
    is_new = np.zeros(len(kinds), dtype=np.bool_)
    is_new[first_steps] = True

    texts, spans, size = [], [], 0
    are_new = np.split(is_new, path_offsets[1:-1])
    for haplotype, own_cuts, new in zip(haplotypes, cuts, are_new, strict=True):
        starts, ends = own_cuts[:-1][new], own_cuts[1:][new]
        text, shifts = _excerpt(_padded(haplotype.codes, reach), starts, ends + reach)
        texts.append(text)
        spans.append(np.array([starts, ends]) + shifts + size)
        size += len(text)
    starts, ends = np.hstack(spans)
    positions = np.concatenate([own_cuts[:-1] for own_cuts in cuts]) - BAND
    return Stretches(np.concatenate(texts), starts, ends, path_offsets, path_stretches, positions)


def _padded(codes: Codes, reach: int) -> Codes:
    return np.pad(codes, (BAND, reach), constant_values=UNKNOWN)


def _excerpt(codes: Codes, starts: Indices, ends: Indices) -> tuple[Codes, Indices]:
    """The bases under the sorted windows, and how far that moves each window."""
    fresh = np.maximum(starts, np.concatenate([[0], ends])[:-1])
    excerpt = Ragged.gather(codes, fresh, ends - fresh)
    return excerpt.data, excerpt.offsets[:-1] - fresh
