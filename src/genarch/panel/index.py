"""A panel ready for mapping and scoring. Its positions are on the strand of most records.

`sequences` have their gaps filled (see `gaps`), so they can differ in length from the records.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

import numpy as np

from genarch.panel.gaps import NO_DONOR, Gap, fill_gaps, lifted
from genarch.panel.shared_interval import shared_intervals
from genarch.panel.stretches import Stretches, find_stretches
from genarch.sequence.arrays import Flags, Indices
from genarch.sequence.dna import UNKNOWN, Codes, reverse_complement_codes
from genarch.sequence.reads import Ragged
from genarch.sequence.seeds import SeedTable, Sketch

BORROWED = -1


@dataclass(frozen=True)
class Panel:
    names: list[str]
    sequences: Ragged
    is_reversed: Flags  # the record was given on the other strand
    shared: Indices  # [haplotype, (start, end)]
    stretches: Stretches
    read_length: int  # the longest read that the stretches can hold
    gaps: Indices = field(default_factory=lambda: _table([]))  # each row is a `Gap`
    # Similar sequence from elsewhere. Its paths through the stretches follow the haplotypes'.
    paralog_names: list[str] = field(default_factory=list)
    paralogs: Ragged = field(default_factory=lambda: Ragged.of([]))

    def __len__(self) -> int:
        return len(self.names)

    @property
    def whole(self) -> Indices:
        """Like `shared`, but from end to end."""
        return np.outer(self.sequences.lengths, [0, 1])

    def without(self, names: Collection[str]) -> list[int]:
        """Records with gaps come last, so that a whole one is named where the two tie."""
        others = (haplotype for haplotype, name in enumerate(self.names) if name not in names)
        return sorted(others, key=lambda haplotype: bool(self.fills(haplotype)))

    @property
    def paralog_paths(self) -> list[int]:
        return list(range(len(self), len(self) + len(self.paralogs)))

    def gaps_of(self, haplotype: int) -> list[Gap]:
        return [Gap(*row) for row in self.gaps[self.gaps[:, 0] == haplotype].tolist()]

    def fills(self, haplotype: int) -> list[Gap]:
        return [gap for gap in self.gaps_of(haplotype) if gap.donor != NO_DONOR]

    def record_length(self, haplotype: int) -> int:
        return len(self.sequences[haplotype]) - sum(gap.growth for gap in self.gaps_of(haplotype))

    def record_positions(self, haplotype: int) -> Indices:
        """For each base of the sequence its place on the unfilled record, or `BORROWED`."""
        positions = np.arange(len(self.sequences[haplotype]))
        for gap in self.gaps_of(haplotype):
            positions[gap.end :] -= gap.growth
            if gap.donor != NO_DONOR:
                positions[gap.start : gap.end] = BORROWED
        return positions

    def unfilled(self, haplotype: int) -> Codes:
        positions = self.record_positions(haplotype)
        codes = np.full(self.record_length(haplotype), UNKNOWN, dtype=np.uint8)
        codes[positions[positions != BORROWED]] = self.sequences[haplotype][positions != BORROWED]
        return codes

    def before_filling(self, haplotype: int, start: int, end: int) -> tuple[int, int]:
        steps = [(g.start, g.end, g.record_start, g.record_end) for g in self.gaps_of(haplotype)]
        return lifted(start, end, steps)

    def after_filling(self, haplotype: int, start: int, end: int) -> tuple[int, int]:
        steps = [(g.record_start, g.record_end, g.start, g.end) for g in self.gaps_of(haplotype)]
        return lifted(start, end, steps)

    def as_given(self, haplotype: int) -> Codes:
        codes = self.unfilled(haplotype)
        return reverse_complement_codes(codes) if self.is_reversed[haplotype] else codes

    def turned(self, haplotype: int, start: int, end: int) -> tuple[int, int]:
        """An interval of the panel's, on the record as given."""
        return self.mirrored(haplotype, *self.before_filling(haplotype, start, end))

    def from_record(self, haplotype: int, start: int, end: int) -> tuple[int, int]:
        return self.after_filling(haplotype, *self.mirrored(haplotype, start, end))

    def mirrored(self, haplotype: int, start: int, end: int) -> tuple[int, int]:
        length = self.record_length(haplotype)
        return (length - end, length - start) if self.is_reversed[haplotype] else (start, end)


def index_panel(
    haplotypes: Mapping[str, Codes], read_length: int, paralogs: Mapping[str, Codes] | None = None
) -> Panel:
    paralogs = paralogs or {}
    sequences = Ragged.of(list(haplotypes.values()))
    is_reversed = _are_reversed(sequences)
    for haplotype in map(int, np.flatnonzero(is_reversed)):
        sequences[haplotype][:] = reverse_complement_codes(sequences[haplotype])
    landmarks = [Sketch.of(sequences[h]) for h in range(len(sequences))]
    filled, gaps = fill_gaps(landmarks)
    for haplotype in {gap.haplotype for gap in gaps}:
        landmarks[haplotype] = Sketch.of(filled[haplotype])
    return Panel(
        names=list(haplotypes),
        sequences=Ragged.of(filled) if gaps else sequences,
        is_reversed=is_reversed,
        shared=shared_intervals(landmarks),
        stretches=find_stretches([*landmarks, *map(Sketch.of, paralogs.values())], read_length),
        read_length=read_length,
        gaps=_table(gaps),
        paralog_names=list(paralogs),
        paralogs=Ragged.of(list(paralogs.values())),
    )


def _table(gaps: list[Gap]) -> Indices:
    return np.array(gaps, dtype=np.int64).reshape(-1, len(Gap._fields))


def _are_reversed(sequences: Ragged) -> Flags:
    """The records that run against most of the panel, or against its first in an even split."""
    known = [np.count_nonzero(sequences[h] != UNKNOWN) for h in range(len(sequences))]
    longest = Sketch.of(sequences[int(np.argmax(known))])
    table, opposed = SeedTable.of(longest.kmers), np.zeros(len(sequences), dtype=np.bool_)
    for haplotype in range(len(sequences)):
        landmarks = Sketch.of(sequences[haplotype])
        here, there = table.matches(landmarks.kmers, most=1)
        disagrees = landmarks.keys[here] != longest.keys[there]
        opposed[haplotype] = 2 * disagrees.sum() > len(disagrees)
    return ~opposed if 2 * opposed.sum() + opposed[0] > len(opposed) else opposed
