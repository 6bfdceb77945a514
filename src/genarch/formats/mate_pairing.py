"""Aligned records that wait for their mates.

Mates are known by their flags and names. Ends that were mapped one at a time have no pair flags,
and count as mates in a file whose first records show such names in twos.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from pysam import AlignedSegment

from genarch.formats.mate_names import have_suffixes, without_slash, without_suffix


class Fragment(NamedTuple):
    name: str
    first: AlignedSegment
    second: AlignedSegment | None = None


class Pairing:
    def __init__(self, first_records: Sequence[AlignedSegment]) -> None:
        is_suffixed = have_suffixes(r.query_name or "" for r in first_records)
        self._stem = without_suffix if is_suffixed else without_slash
        unflagged = [self._stem(r.query_name or "") for r in first_records if not r.is_paired]
        self._pairs_unflagged = len(set(unflagged)) < 0.9 * len(unflagged)
        # Merged lanes may each have a fragment of one name.
        self._waiting: dict[str, list[AlignedSegment]] = {}
        self._has_cut_a_name = False

    def __bool__(self) -> bool:
        return bool(self._waiting)

    def add(self, found: Iterable[AlignedSegment]) -> Iterator[Fragment]:
        """The fragments that these records complete. The other records wait."""
        for record in found:
            name = self._stem(record.query_name or "")
            if not (record.is_paired or self._pairs_unflagged):
                yield Fragment(name, record)
            elif fragment := self._completed(name, record):
                yield fragment
            else:
                self._waiting.setdefault(name, []).append(record)
                self._has_cut_a_name |= name != record.query_name

    def offer(self, found: Iterable[AlignedSegment]) -> Iterator[Fragment]:
        """As `add`, for records that are of use only as mates."""
        waiting = self._waiting
        if waiting and not self._has_cut_a_name:  # the usual case, and every record comes here
            found = [record for record in found if record.query_name in waiting]
        for record in found if waiting else ():
            name = self._stem(record.query_name or "")
            if name in waiting and (fragment := self._completed(name, record)):
                yield fragment

    @property
    def waiting(self) -> list[Fragment]:
        return [Fragment(name, r) for name, held in self._waiting.items() for r in held]

    def give_up(self, name: str, record: AlignedSegment) -> None:
        if rest := [held for held in self._waiting.pop(name) if held is not record]:
            self._waiting[name] = rest

    def _completed(self, name: str, record: AlignedSegment) -> Fragment | None:
        for held in self._waiting.get(name, ()):
            own, other = self._number(record), self._number(held)
            if own != other if own and other else record != held:
                self.give_up(name, held)
                return Fragment(name, record, held) if own == 1 else Fragment(name, held, record)
        return None

    def _number(self, record: AlignedSegment) -> int:
        """1 or 2, or 0 if neither the flags nor the name tell."""
        if record.is_paired and record.is_read1 != record.is_read2:
            return 1 if record.is_read1 else 2
        name = record.query_name or ""
        return 0 if self._stem(name) == name else int(name[-1])
