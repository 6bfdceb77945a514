"""Which contigs show the same event.

Contigs with flawless flanks must agree exactly. Others may differ by what their errors explain.
The most accurate contigs found the groups, so errors never move an event that one states exactly.
"""

from bisect import bisect_left, insort
from collections import Counter
from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

import edlib

from genarch.age.events import Event, EventType

ACCURATE_SHIFT = 10
NOISY_SHIFTS = (100, 1000)  # twice the event's size, within these bounds
NOISY_SIZE_RATIO = 0.7


class Sighting(NamedTuple):
    event: Event  # left-aligned
    error_rate: float
    is_noisy: bool = False
    candidate: str = ""  # contigs that are named for different candidates merge only if equal


def group_sightings(sightings: Sequence[Sighting]) -> list[list[int]]:
    """Indices of the sightings of each event on one sequence, with the one to report first."""
    counts = Counter(sighting.event for sighting in sightings)

    def trust(n: int) -> tuple[bool, int, float]:
        sighting = sightings[n]
        return sighting.error_rate > 0, -counts[sighting.event], sighting.error_rate

    groups: dict[int, list[int]] = {}
    group_of: dict[Event, int] = {}
    founders: list[tuple[int, int]] = []  # (start, index), sorted
    for n in sorted(range(len(sightings)), key=trust):
        sighting = sightings[n]
        event, reach = sighting.event, NOISY_SHIFTS[1]
        if event not in group_of:
            first, last = (bisect_left(founders, (event.start + x,)) for x in (-reach, reach + 1))
            alike = [m for _, m in founders[first:last] if _are_alike(sightings[m], sighting)]
            group_of[event] = min(
                alike, key=lambda m: _distance(sightings[m].event, event), default=n
            )
            if not alike:
                insort(founders, (event.start, n))
        groups.setdefault(group_of[event], []).append(n)
    ordered = (_typical_first(group, sightings, counts) for group in groups.values())
    return sorted(ordered, key=lambda group: sightings[group[0]].event)


def _distance(a: Event, b: Event) -> int:
    return abs(a.start - b.start) + abs(a.length - b.length)


def _are_alike(founder: Sighting, other: Sighting) -> bool:
    a, b = founder.event, other.event
    is_copy = {a.type, b.type} == {EventType.INSERTION, EventType.DUPLICATION}
    if a.type is not b.type and not is_copy:
        return False
    if is_copy and not _distance(a, b):  # one contig spans the copy, and one only its junction
        return True
    if a.type is EventType.INVERSION and _distance(a, b) <= 3 * ACCURATE_SHIFT:  # either junction
        return True
    if len({founder.candidate, other.candidate} - {""}) > 1 or not other.error_rate:
        return False
    room = max(len(a.homology), len(b.homology))
    if founder.is_noisy or other.is_noisy:
        smaller, larger = sorted((abs(a.length), abs(b.length)))
        reach = min(max(2 * smaller, NOISY_SHIFTS[0]), NOISY_SHIFTS[1])
        return smaller >= NOISY_SIZE_RATIO * larger and abs(a.start - b.start) <= reach + room
    errors = 2 + 3 * (founder.error_rate + other.error_rate) * max(len(a.inserted), len(b.inserted))
    shift = abs(a.start - b.start)
    if shift > ACCURATE_SHIFT + room or abs(a.length - b.length) > errors:
        return False
    edits = edlib.align(a.inserted, b.inserted)["editDistance"]
    return is_copy or edits <= errors + 2 * shift


def _typical_first(
    group: list[int], sightings: Sequence[Sighting], counts: Counter[Event]
) -> list[int]:
    """Among noisy reads alone, with no two agreeing, the one nearest to the medians."""
    if not all(sightings[n].is_noisy for n in group):
        return sorted(group, key=lambda n: sightings[n].is_noisy)
    events = [sightings[n].event for n in group]
    start, length = median(e.start for e in events), median(e.length for e in events)

    def oddness(n: int) -> tuple[int, float]:
        event = sightings[n].event
        return -counts[event], abs(event.start - start) + 2 * abs(event.length - length)

    return sorted(group, key=oddness)
