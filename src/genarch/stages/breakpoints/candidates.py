"""Approximate calls, checked against the reference and found by name or by place."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping, Sequence

from genarch.errors import InputError
from genarch.formats.variants import Call


class Candidates:
    def __init__(self, calls: Sequence[Call], reference: Mapping[str, str], path: str) -> None:
        self._calls, self._reference, self._path = calls, reference, path
        self._by_name: dict[str, list[Call]] = defaultdict(list)
        for call in calls:
            for name in {call.name, *call.name.split(";")} - {""}:
                self._by_name[name].append(call)
        self._breakpoints = sorted(
            (call.chrom, position, number)
            for number, call in enumerate(calls)
            for position in (call.start, call.end)
            if not call.joins_sequences
        )
        self.warnings = self._check()

    def named(self, name: str) -> Call | None:
        if name not in self._by_name:
            return None
        call, *others = self._by_name[name]
        if others:
            raise InputError(
                f"{others[0].where}: the ID '{name}' is repeated, so the contig of that name has "
                "two places. Give each call its own ID."
            )
        if call.chrom not in self._reference and not call.joins_sequences:
            raise self._unknown_sequence(call)
        return call

    def near(self, chrom: str, start: int, end: int) -> list[Call]:
        """The calls with a breakpoint from `start` to `end`."""
        first, last = (bisect_left(self._breakpoints, (chrom, x)) for x in (start, end + 1))
        return [self._calls[n] for n in sorted({n for _, _, n in self._breakpoints[first:last]})]

    def _check(self) -> list[str]:
        known = [call for call in self._calls if call.chrom in self._reference]
        if self._calls and not known:
            raise self._unknown_sequence(self._calls[0])
        for call in known:
            length = len(self._reference[call.chrom])
            is_past_end = call.start > length and not call.joins_sequences
            if is_past_end or call.chrom_length not in (None, length):
                raise self._another_reference(call, f"'{call.chrom}' has {length:,} bases")
        spelled = [call for call in known if call.ref.strip("N.")]
        if len(spelled) > 4 and len({call.ref for call in spelled}) == 1:  # a placeholder, like N
            spelled = []
        wrong = [call for call in spelled if not self._matches(call)]
        if 2 * len(wrong) > len(spelled):
            raise self._another_reference(wrong[0], "REF differs from the bases")
        counts = {
            "are on sequences that the reference lacks": len(self._calls) - len(known),
            "have a REF that differs from the reference": len(wrong),
        }
        return [f"{count:,} of the candidates {what}." for what, count in counts.items() if count]

    def _matches(self, call: Call) -> bool:
        bases = self._reference[call.chrom][call.ref_start : call.ref_start + len(call.ref)].upper()
        pairs = zip(call.ref, bases, strict=False)
        return bases == call.ref or all(a == b or not {a, b} <= set("ACGT") for a, b in pairs)

    def _unknown_sequence(self, call: Call) -> InputError:
        example = next(iter(self._reference))
        return InputError(
            f"{call.where}: there is no sequence '{call.chrom}' in {self._path}, whose names are "
            f"like '{example}'. Rename the sequences, or use the reference that the calls are for."
        )

    def _another_reference(self, call: Call, evidence: str) -> InputError:
        return InputError(
            f"{call.where}: {evidence} in {self._path}, so the calls seem to be for another "
            "reference. Use the one that they were made on."
        )
