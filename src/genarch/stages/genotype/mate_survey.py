"""Each mate's best place on one haplotype, whatever its partner does.

Repeats from all over a genome pile up on a few spots of a locus and can outnumber its own reads.
So a fault counts only if it shows in a typical window, and the crowded windows are set aside.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from genarch.mapping.pairing import mate_hits
from genarch.sage.model import TYPICAL_MISMATCH, Sample
from genarch.sequence.arrays import Flags, Floats, Indices, ranges

_WINDOW = 500
_MIN_WINDOWS = 4
_LONGEST_INSERT = 20_000
_DOVETAIL = 30


@dataclass(frozen=True)
class MateSurvey:
    """One row a fragment, and a column for each mate."""

    starts: Indices
    is_reverse: Flags
    divergence: Floats  # infinite for a mate with no place
    windows: Indices  # of the shared interval, or -1
    window_count: int

    @classmethod
    def of(cls, sample: Sample) -> Self:
        panel, lengths = sample.panel, sample.placements.mate_lengths
        by_length = sorted(sample.visible, key=panel.sequences.lengths.__getitem__)
        haplotype = by_length[len(by_length) // 2]
        hits = mate_hits(sample.placements, panel.stretches, haplotype)
        strands, _ = ranges(0, np.diff(hits.first))
        order = np.lexsort((hits.table[:, 1], strands // 2))
        best = order[np.diff(strands[order] // 2, prepend=-1) > 0]
        mates = strands[best] // 2
        starts, is_reverse = np.full(len(lengths), -1), np.zeros(len(lengths), dtype=np.bool_)
        divergence = np.full(len(lengths), np.inf)
        starts[mates], is_reverse[mates] = hits.table[best, 0], strands[best] % 2
        divergence[mates] = hits.table[best, 1] / TYPICAL_MISMATCH / lengths[mates]
        start, end = panel.shared[haplotype].tolist()
        count = (end - start) // _WINDOW
        windows = (starts - start) // _WINDOW
        windows[(starts < start) | (windows >= count)] = -1
        return cls(
            starts.reshape(-1, 2),
            is_reverse.reshape(-1, 2),
            divergence.reshape(-1, 2),
            windows.reshape(-1, 2),
            count,
        )

    @property
    def are_on_one_strand(self) -> Flags:
        return self._are_near & (self.is_reverse[:, 0] == self.is_reverse[:, 1])

    @property
    def face_outward(self) -> Flags:
        reverse_ahead = np.diff(self.starts)[:, 0] * np.where(self.is_reverse[:, 1], 1, -1)
        return self._are_near & ~self.are_on_one_strand & (reverse_ahead < -_DOVETAIL)

    @property
    def face_inward(self) -> Flags:
        return self._are_near & ~self.are_on_one_strand & ~self.face_outward

    @property
    def _are_near(self) -> Flags:
        are_placed = np.isfinite(self.divergence).all(axis=1)
        return are_placed & (np.abs(np.diff(self.starts)[:, 0]) <= _LONGEST_INSERT)

    def typical_count(self, is_counted: Flags) -> float:
        """How many of these mates a typical window has. A tiny locus has no such thing."""
        return float(np.median(self._counts(is_counted))) if self.is_long_enough else 0

    def uncrowded(self, is_counted: Flags) -> Flags:
        """Those of the mates whose windows have no more than a fair number of them."""
        is_fair = self._counts(is_counted) <= 3 * self.typical_count(is_counted) + 3
        return is_counted & np.append(is_fair, False)[self.windows]

    @property
    def is_long_enough(self) -> bool:
        return self.window_count >= _MIN_WINDOWS

    def _counts(self, is_counted: Flags) -> Indices:
        windows = self.windows[is_counted & (self.windows >= 0)]
        return np.bincount(windows, minlength=self.window_count)
