"""An alignment with gap excision: flanks in contig order, with unaligned regions between them.

Coordinates are 0-based and half-open, and count along the sequences as they were aligned.
"""

from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import pairwise

import numpy as np

from genarch.age.scoring import Scoring
from genarch.sequence.arrays import Bytes, Flags
from genarch.sequence.dna import reverse_complement

PAIR, DELETION, INSERTION = range(3)  # the kinds of alignment column
GAP = "-"


class Mode(StrEnum):
    INDEL = "indel"
    TANDEM_DUPLICATION = "tdup"
    INVERSION_LEFT = "invl"  # the second flank lies on the reference's other strand
    INVERSION_RIGHT = "invr"  # the first flank does
    INVERSION = "inv"  # the better of the two
    SPLICE = "splice"


@dataclass(frozen=True)
class Flank:
    reference_start: int
    reference_end: int
    contig_start: int
    contig_end: int
    steps: bytes  # PAIR, DELETION or INSERTION for each column, in contig order
    inverted: bool = False  # it runs from reference_end down to reference_start

    @property
    def entry(self) -> int:
        """The reference position at which the contig enters this flank."""
        return self.reference_end if self.inverted else self.reference_start

    @property
    def exit(self) -> int:
        return self.reference_start if self.inverted else self.reference_end

    @property
    def length(self) -> int:
        return self.contig_end - self.contig_start

    def shifted(self, offset: int) -> "Flank":
        """The same flank, further along the reference."""
        start, end = self.reference_start + offset, self.reference_end + offset
        return replace(self, reference_start=start, reference_end=end)

    def flipped(self, reference_length: int) -> "Flank":
        """The same flank, counted on the reference's other strand."""
        return replace(
            self,
            reference_start=reference_length - self.reference_end,
            reference_end=reference_length - self.reference_start,
            inverted=not self.inverted,
        )

    def with_end(self, steps: bytes) -> "Flank":
        """From the same start, a forward flank with these columns."""
        return replace(
            self,
            reference_end=self.reference_start + len(steps) - steps.count(INSERTION),
            contig_end=self.contig_start + len(steps) - steps.count(DELETION),
            steps=steps,
        )

    def with_start(self, steps: bytes) -> "Flank":
        """Up to the same end, a forward flank with these columns."""
        return replace(
            self,
            reference_start=self.reference_end - len(steps) + steps.count(INSERTION),
            contig_start=self.contig_end - len(steps) + steps.count(DELETION),
            steps=steps,
        )

    def rows(self, reference: str, contig: str) -> tuple[str, str]:
        """The two lines of the alignment, with gaps."""
        upper = reference[self.reference_start : self.reference_end]
        upper = reverse_complement(upper) if self.inverted else upper
        lower = contig[self.contig_start : self.contig_end]
        return _with_gaps(upper, self.kinds != INSERTION), _with_gaps(lower, self.kinds != DELETION)

    @property
    def kinds(self) -> Bytes:
        return np.frombuffer(self.steps, np.uint8)


@dataclass(frozen=True)
class Junction:
    """Where the contig leaves one flank and enters the next."""

    exit: int
    entry: int
    contig_start: int
    contig_end: int

    @property
    def excised(self) -> tuple[int, int]:
        """The deleted, duplicated or inverted reference."""
        return min(self.exit, self.entry), max(self.exit, self.entry)


@dataclass(frozen=True)
class Tally:
    """What a flank's columns hold."""

    score: int
    columns: int
    identical: int
    mismatches: int
    gap_columns: int
    gaps: int

    @property
    def edits(self) -> int:
        return self.mismatches + self.gaps


@dataclass(frozen=True)
class Alignment:
    reference: str
    contig: str  # already reverse complemented if `contig_reversed`
    scoring: Scoring
    mode: Mode
    score: int
    flanks: tuple[Flank, ...]  # fewer than were allowed, where an excision gains nothing
    contig_reversed: bool = False

    @property
    def junctions(self) -> list[Junction]:
        pairs = pairwise(self.flanks)
        return [Junction(a.exit, b.entry, a.contig_end, b.contig_start) for a, b in pairs]

    def forward(self, flank: Flank) -> tuple[Flank, str]:
        """A flank counted along the strand that it lies on, and that strand of the reference."""
        if flank.inverted:
            return flank.flipped(len(self.reference)), reverse_complement(self.reference)
        return flank, self.reference

    def rescored(self) -> "Alignment":
        return replace(self, score=sum(self.tally(flank).score for flank in self.flanks))

    def tally(self, flank: Flank) -> Tally:
        scoring, kinds = self.scoring, flank.kinds
        paired = kinds == PAIR
        a, b = (scoring.encode(row)[paired] for row in flank.rows(self.reference, self.contig))
        known = np.maximum(a, b) < scoring.wildcard
        gap_columns = len(kinds) - len(a)
        gaps = int(np.count_nonzero(~paired & (np.diff(kinds, prepend=PAIR) != 0)))
        gap_score = gaps * scoring.gap_open + (gap_columns - gaps) * scoring.gap_extend
        return Tally(
            score=int(scoring.table[a, b].sum()) + gap_score,
            columns=len(kinds),
            identical=int(np.count_nonzero(known & (a == b))),
            mismatches=int(np.count_nonzero(known & (a != b))),
            gap_columns=gap_columns,
            gaps=gaps,
        )


def _with_gaps(letters: str, filled: Flags) -> str:
    row = np.full(len(filled), ord(GAP), np.uint8)
    row[filled] = np.frombuffer(letters.encode("ascii", "replace"), np.uint8)
    return row.tobytes().decode()
