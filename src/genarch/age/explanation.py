"""An alignment as an account of a contig, priced so that different kinds and scorings compare.

AGE's score rewards every aligned base. In a tandem repeat it would sooner align an inserted copy,
with edits, than excise it. An explanation instead costs the nats needed to spell the contig from
the reference: its edits at their own rate, the bases left unaligned, and the event.
"""

import math
from dataclasses import dataclass
from functools import cached_property

from genarch.age.alignment import INSERTION, Alignment, Flank, Mode, Tally
from genarch.age.events import Event, EventType
from genarch.sequence.dna import reverse_complement

NOVEL_BASE = math.log(4)
INSERTED_BASE = 0.005  # a clean insertion is the event itself, so its bases are nearly free
MISMATCH = math.log(3)
GAP = 2.8
GAP_EXTENSION = math.log(2)
EVENT = 3.0
REARRANGEMENT = 6.0  # a duplication or inversion, where an insertion would do
UNCLEAN_JUNCTION = 6.0
DIVERGENT_RATE = 0.04
LONGEST_LOOSE_END = 20
FIRM_FLANK = 200  # a score above what the copies of a young Alu reach on each other


def junction_event(alignment: Alignment) -> Event:
    """The event at the one junction of an alignment, not yet left-aligned."""
    [junction] = alignment.junctions
    start, end = junction.excised
    inserted = alignment.contig[junction.contig_start : junction.contig_end]
    is_backward = junction.exit > junction.entry
    if alignment.mode in (Mode.INVERSION_LEFT, Mode.INVERSION_RIGHT):
        inserted = reverse_complement(inserted) if is_backward else inserted
        at_end = alignment.mode is Mode.INVERSION_RIGHT and bool(inserted)
        return Event(start, end, EventType.INVERSION, inserted, inserted_at_end=at_end)
    if is_backward:
        return Event(start, end, EventType.DUPLICATION, inserted)
    return Event.replacing(start, end, inserted)


@dataclass(frozen=True)
class Explanation:
    alignment: Alignment
    min_flank: int

    @cached_property
    def tallies(self) -> list[Tally]:
        return [self.alignment.tally(flank) for flank in self.alignment.flanks]

    @property
    def edits(self) -> int:
        return sum(tally.edits for tally in self.tallies)

    @property
    def error_rate(self) -> float:
        return self.edits / max(1, sum(tally.columns for tally in self.tallies))

    @property
    def is_noisy(self) -> bool:
        """Long reads err mostly by gaps, whereas a divergent haplotype has mostly mismatches."""
        gaps = sum(tally.gaps for tally in self.tallies)
        return self.error_rate > DIVERGENT_RATE and 3 * gaps > self.edits

    @property
    def loose_ends(self) -> tuple[int, int]:
        """Unaligned contig before the first flank and after the last, with reference to spare."""
        flanks, contig = self.alignment.flanks, self.alignment.contig
        if not flanks:
            return len(contig), len(contig)
        before = min(flanks[0].contig_start, self._room(flanks[0], flanks[0].inverted))
        after = len(contig) - flanks[-1].contig_end
        return before, min(after, self._room(flanks[-1], not flanks[-1].inverted))

    @property
    def spans_contig(self) -> bool:
        return max(self.loose_ends) <= LONGEST_LOOSE_END

    @property
    def has_flanks(self) -> bool:
        """Two flanks, long enough, and each either reaching the contig's end or firm."""
        return len(self.tallies) == 2 and all(
            tally.identical >= self.min_flank
            and (loose <= LONGEST_LOOSE_END or tally.score >= FIRM_FLANK)
            for tally, loose in zip(self.tallies, self.loose_ends, strict=True)
        )

    @cached_property
    def event(self) -> Event | None:
        return junction_event(self.alignment) if len(self.alignment.flanks) == 2 else None

    @property
    def clean_insertion(self) -> int:
        """The bases by which a well-flanked replacement lengthens the reference."""
        event = self.event
        return max(0, event.length) if event and event.is_replacement and self.has_flanks else 0

    @property
    def unexplained(self) -> int:
        aligned = sum(flank.length for flank in self.alignment.flanks)
        return len(self.alignment.contig) - aligned - self.clean_insertion

    @cached_property
    def cost(self) -> float:
        event, clean = self.event, self.clean_insertion
        cost = self._edit_cost() + NOVEL_BASE * self.unexplained + INSERTED_BASE * clean
        if event and self.has_flanks:
            cost += EVENT if event.is_replacement else REARRANGEMENT
            return cost + UNCLEAN_JUNCTION * (len(event.inserted) > clean)
        return cost + EVENT * bool(event)

    @property
    def bases_explained(self) -> float:
        return len(self.alignment.contig) - self.cost / NOVEL_BASE

    def gain_over(self, plain: "Explanation") -> int:
        """How much cheaper this is, counted in bases left unaligned.

        An insertion is charged for its share of the edits, or it would be a way to hide errors.
        """
        inserted = len(self.event.inserted) if self.event else 0
        hidden = plain.error_rate * inserted * (MISMATCH + 1 - math.log(plain.error_rate or 1))
        return round((plain.cost - self.cost - hidden) / NOVEL_BASE)

    def _room(self, flank: Flank, upward: bool) -> int:
        length = len(self.alignment.reference)
        return length - flank.reference_end if upward else flank.reference_start

    def _edit_cost(self) -> float:
        """Which columns hold the edits, what each one is, and the letters of the gaps."""
        columns, edits = sum(tally.columns for tally in self.tallies), self.edits
        places = (
            math.lgamma(columns + 1) - math.lgamma(edits + 1) - math.lgamma(columns - edits + 1)
        )
        extensions = sum(tally.gap_columns - tally.gaps for tally in self.tallies)
        kinds = sum(MISMATCH * tally.mismatches + GAP * tally.gaps for tally in self.tallies)
        letters = sum(flank.steps.count(INSERTION) for flank in self.alignment.flanks)
        return places + kinds + GAP_EXTENSION * extensions + NOVEL_BASE * letters
