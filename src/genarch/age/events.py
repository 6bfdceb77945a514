"""Structural events on the reference's forward strand, 0-based and half-open.

    DEL, INS, CPX   [start, end) is replaced by `inserted`
    DUP             [start, end) is repeated, with `inserted` between the copies
    INV             [start, end) is inverted, with `inserted` at one breakpoint

A CPX event replaces reference with about as much other sequence.
"""

from dataclasses import dataclass, replace
from enum import StrEnum

from genarch.sequence.dna import reverse_complement

RECIPROCAL_OVERLAP = 0.8
LARGEST_SHIFT = 50
_BALANCED = 0.8
_COMPLEMENT = dict(zip("ACGT", "TGCA", strict=True))


class EventType(StrEnum):
    DELETION = "DEL"
    INSERTION = "INS"
    DUPLICATION = "DUP"
    INVERSION = "INV"
    COMPLEX = "CPX"


@dataclass(frozen=True, order=True)
class Event:
    start: int
    end: int
    type: EventType
    inserted: str = ""
    homology: str = ""  # set by left_aligned: the bases over which `start` can slide right
    inserted_at_end: bool = False  # for an inversion

    @classmethod
    def replacing(cls, start: int, end: int, inserted: str) -> "Event":
        removed, added = end - start, len(inserted)
        if min(removed, added) > _BALANCED * max(removed, added):
            return cls(start, end, EventType.COMPLEX, inserted)
        kind = EventType.DELETION if removed > added else EventType.INSERTION
        return cls(start, end, kind, inserted)

    @property
    def size(self) -> int:
        return max(self.end - self.start, len(self.inserted))

    @property
    def is_replacement(self) -> bool:
        return self.type not in (EventType.DUPLICATION, EventType.INVERSION)

    @property
    def length(self) -> int:
        """VCF's SVLEN: the change in length for a replacement, and the segment's otherwise."""
        span = self.end - self.start
        return len(self.inserted) - span if self.is_replacement else span

    def shifted(self, offset: int) -> "Event":
        return replace(self, start=self.start + offset, end=self.end + offset)

    def allele(self, reference: str) -> str:
        """What stands in place of reference[start:end]."""
        if self.is_replacement:
            return self.inserted
        segment = reference[self.start : self.end]
        if self.type is EventType.DUPLICATION:
            return segment + self.inserted + segment
        parts = [self.inserted, reverse_complement(segment)]
        return "".join(parts[::-1] if self.inserted_at_end else parts)

    def apply(self, reference: str) -> str:
        return reference[: self.start] + self.allele(reference) + reference[self.end :]


def left_aligned(event: Event, reference: str) -> Event:
    """The equivalent event that starts furthest left, with its homology. Both in upper case."""
    if event.is_replacement:
        event = _trimmed(event, reference)
    start, end, inserted = event.start, event.end, event.inserted
    if start < end and inserted:
        return event
    if event.type is EventType.INVERSION:
        return _widest_inversion(event, reference)
    unit = inserted or reference[start:end]
    left = _cyclic_run(reference, start - 1, unit, -1)
    right = _cyclic_run(reference, end, unit, 1)
    turn = -left % max(1, len(inserted))
    return replace(
        event.shifted(-left),
        inserted=inserted[turn:] + inserted[:turn],
        homology=reference[start - left : start] + reference[end : end + right],
    )


def _trimmed(event: Event, reference: str) -> Event:
    """Without the letters at either end that replace themselves."""
    start, end, inserted = event.start, event.end, event.inserted
    while start < end and inserted and reference[end - 1] == inserted[-1]:
        end, inserted = end - 1, inserted[:-1]
    while start < end and inserted and reference[start] == inserted[0]:
        start, inserted = start + 1, inserted[1:]
    return Event.replacing(start, end, inserted)


def _cyclic_run(reference: str, position: int, unit: str, step: int) -> int:
    """How many bases from `position` on, walking by `step`, continue a repeat of `unit`."""
    count = 0
    while unit and 0 <= position < len(reference) and reference[position] in _COMPLEMENT:
        if reference[position] != unit[(count if step > 0 else -1 - count) % len(unit)]:
            break
        count, position = count + 1, position + step
    return count


def _widest_inversion(event: Event, reference: str) -> Event:
    """Within an inverted repeat the two breakpoints slide in opposite directions."""
    start, end, inward = event.start, event.end, 0

    def pair(left: int, right: int) -> bool:
        return _COMPLEMENT.get(reference[left]) == reference[right]

    while start > 0 and end < len(reference) and pair(start - 1, end):
        start, end = start - 1, end + 1
    while 2 * (inward + 1) < end - start and pair(start + inward, end - 1 - inward):
        inward += 1
    return replace(event, start=start, end=end, homology=reference[start : start + inward])


@dataclass(frozen=True)
class Prediction:
    """Approximate breakpoints. An insertion is a point: start equals end."""

    start: int
    end: int
    type: EventType | None = None


@dataclass(frozen=True)
class Agreement:
    """An event less its prediction, at the place within the homology that is nearest."""

    start_shift: int
    end_shift: int
    confirmed: bool


def agreement(event: Event, prediction: Prediction) -> Agreement:
    """The paper's rule: 80% reciprocal overlap, or within 50 bases at both ends."""
    start, end, room = event.start, event.end, len(event.homology)
    kinds = {event.type, prediction.type or event.type} - {EventType.COMPLEX}
    is_copy = kinds == {EventType.INSERTION, EventType.DUPLICATION}
    if is_copy:  # a tandem copy is the same wherever in its source it is inserted
        room += event.length
        start, end = start - event.length * (event.type is EventType.INSERTION), start
    sign = -1 if event.type is EventType.INVERSION else 1
    slide = min(max((prediction.start - start + sign * (prediction.end - end)) // 2, 0), room)
    start, end = start + slide, end + sign * slide
    shifts = start - prediction.start, end - prediction.end
    overlap = min(end, prediction.end) - max(start, prediction.start)
    longer = max(end - start, prediction.end - prediction.start, 1)
    is_close = overlap >= RECIPROCAL_OVERLAP * longer or max(map(abs, shifts)) <= LARGEST_SHIFT
    return Agreement(*shifts, confirmed=is_close and (is_copy or len(kinds) <= 1))
