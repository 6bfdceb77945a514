"""A panel ready for mapping and scoring. Its positions are on the strand of most records."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np

from genarch.panel.shared_interval import shared_intervals
from genarch.panel.stretches import Stretches, find_stretches
from genarch.sequence.arrays import Flags, Indices
from genarch.sequence.dna import Codes, reverse_complement_codes
from genarch.sequence.reads import Ragged
from genarch.sequence.seeds import SeedTable, Sketch


@dataclass(frozen=True)
class Panel:
    names: list[str]
    sequences: Ragged
    is_reversed: Flags  # the record was given on the other strand
    shared: Indices  # [haplotype, (start, end)]
    stretches: Stretches
    read_length: int  # the longest read that the stretches can hold

    def __len__(self) -> int:
        return len(self.names)

    @property
    def whole(self) -> Indices:
        """Like `shared`, but from end to end."""
        return np.outer(self.sequences.lengths, [0, 1])

    def without(self, names: Collection[str]) -> list[int]:
        return [haplotype for haplotype, name in enumerate(self.names) if name not in names]

    def as_given(self, haplotype: int) -> Codes:
        codes = self.sequences[haplotype]
        return reverse_complement_codes(codes) if self.is_reversed[haplotype] else codes

    def turned(self, haplotype: int, start: int, end: int) -> tuple[int, int]:
        """An interval moved from the record's own strand to the panel's, or back."""
        length = len(self.sequences[haplotype])
        return (length - end, length - start) if self.is_reversed[haplotype] else (start, end)


def index_panel(haplotypes: Mapping[str, Codes], read_length: int) -> Panel:
    sequences = Ragged.of(list(haplotypes.values()))
    is_reversed = _are_reversed(sequences)
    for haplotype in map(int, np.flatnonzero(is_reversed)):
        sequences[haplotype][:] = reverse_complement_codes(sequences[haplotype])
    landmarks = [Sketch.of(sequences[h]) for h in range(len(sequences))]
    return Panel(
        names=list(haplotypes),
        sequences=sequences,
        is_reversed=is_reversed,
        shared=shared_intervals(landmarks),
        stretches=find_stretches(landmarks, read_length),
        read_length=read_length,
    )


def _are_reversed(sequences: Ragged) -> Flags:
    """The records that run against most of the panel, or against its first in an even split."""
    longest = Sketch.of(sequences[int(np.argmax(sequences.lengths))])
    table, opposed = SeedTable.of(longest.kmers), np.zeros(len(sequences), dtype=np.bool_)
    for haplotype in range(len(sequences)):
        landmarks = Sketch.of(sequences[haplotype])
        here, there = table.matches(landmarks.kmers, most=1)
        disagrees = landmarks.keys[here] != longest.keys[there]
        opposed[haplotype] = 2 * disagrees.sum() > len(disagrees)
    return ~opposed if 2 * opposed.sum() + opposed[0] > len(opposed) else opposed
