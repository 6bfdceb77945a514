"""An alignment as text, in the layout of the AGE program. Positions are 1-based and inclusive."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from genarch.age.alignment import GAP, PAIR, Alignment, Flank, Junction, Mode
from genarch.age.identity import identity_at, identity_inside, identity_outside

LINE = 60
_SIDES = (" first  seq =>", " second seq =>")
_TITLES = {Mode.INDEL: "INDEL", Mode.TANDEM_DUPLICATION: "TDUPLICATION", Mode.SPLICE: "SPLICE"}
_MEASURES = {"at": identity_at, "outside": identity_outside, "inside": identity_inside}


@dataclass(frozen=True)
class Ruler:
    """Maps an index into the aligned letters to its position in the user's sequence."""

    name: str
    first: int = 1
    step: int = 1
    omitted_at: int = 0  # the aligned letters lack `omitted` of the user's before this index
    omitted: int = 0

    def __call__(self, index: int) -> int:
        return self.first + self.step * (index + self.omitted * (index >= self.omitted_at))

    def reversed(self, length: int) -> "Ruler":
        return Ruler(self.name, self(length - 1), -self.step)

    def count(self, start: int, end: int) -> int:
        return abs(self(end - 1) - self(start)) + 1 if end > start else 0


@dataclass(frozen=True)
class _Page:
    alignment: Alignment
    rulers: tuple[Ruler, Ruler]
    all_positions: bool
    unit: str

    @property
    def sequences(self) -> tuple[str, str]:
        return self.alignment.reference, self.alignment.contig


def format_alignment(
    alignment: Alignment,
    reference: Ruler,
    contig: Ruler,
    alternatives: Sequence[Junction] = (),
    all_positions: bool = False,
) -> str:
    """`all_positions` also gives the boundaries of an empty region."""
    if alignment.contig_reversed:
        contig = contig.reversed(len(alignment.contig))
    unit = "aas" if alignment.scoring.is_protein else "nucs"
    page = _Page(alignment, (reference, contig), all_positions, unit)
    lines = ["", *_heading(page), "", *_totals(page), ""]
    if not alignment.flanks:
        return "\n".join([*lines, "No alignment made.", "", ""])
    lines += ["Alignment:", *_extents(page), ""]
    if alignment.junctions:
        lines += ["EXCISED REGION(S):", *_regions(page, alignment.junctions)]
        if alternatives:
            lines += [f"ALTERNATIVE REGION(S): {len(alternatives)}", *_regions(page, alternatives)]
        lines += ["", *_identities(page), ""]
    for number, flank in enumerate(alignment.flanks):
        lines += ["EXCISED REGION", ""] * (number > 0) + list(_columns(page, flank))
    return "\n".join([*lines, "", ""])


def _heading(page: _Page) -> Iterator[str]:
    scoring = page.alignment.scoring
    pairs = f"MATCH = {scoring.match}, MISMATCH = {scoring.mismatch}"
    yield (
        f"{'SUBSTITUTION MATRIX' if scoring.matrix else pairs}, GAP OPEN = {scoring.gap_open}, "
        f"GAP EXTEND = {scoring.gap_extend}, {_TITLES.get(page.alignment.mode, 'INVERSION')}"
    )
    yield ""
    sides = list(zip(page.rulers, map(len, page.sequences), strict=True))
    ranges = _stacked(*((ruler(0), ruler(length - 1)) for ruler, length in sides))
    for label, extent, (ruler, length) in zip(("First ", "Second"), ranges, sides, strict=True):
        yield f"{label} seq {extent} => {ruler.count(0, length):9} {page.unit} '{ruler.name}'"


def _totals(page: _Page) -> Iterator[str]:
    tallies = [page.alignment.tally(flank) for flank in page.alignment.flanks]
    columns = sum(tally.columns for tally in tallies)
    each = " ".join(_share(tally.identical, tally.columns) for tally in tallies)
    identical = _share(sum(tally.identical for tally in tallies), columns)
    yield f"Score:   {page.alignment.score:9}"
    yield f"Aligned: {columns:9}        {page.unit}"
    yield f"Identic: {identical} {page.unit}" + (f" => {each}" if len(tallies) > 1 else "")
    yield f"Gaps:    {_share(sum(tally.gap_columns for tally in tallies), columns)} {page.unit}"


def _share(part: int, whole: int) -> str:
    return f"{part:9} ({(200 * part + whole) // max(1, 2 * whole):3}%)"


def _extents(page: _Page) -> Iterator[str]:
    reference, contig = page.rulers
    stacks = []
    for flank in page.alignment.flanks:
        ends = reference(flank.reference_start), reference(flank.reference_end - 1)
        lower = contig(flank.contig_start), contig(flank.contig_end - 1)
        stacks.append(_stacked((ends[1], ends[0]) if flank.inverted else ends, lower))
    for side, label in enumerate(_SIDES):
        yield f"{label}  " + " EXCISED REGION ".join(stack[side] for stack in stacks)


def _stacked(*ranges: tuple[int, int]) -> list[str]:
    left, right = (max(len(str(ends[side])) for ends in ranges) for side in (0, 1))
    return [f"[{first:{left}},{last:{right}}]" for first, last in ranges]


def _spans(junction: Junction) -> tuple[tuple[int, int], tuple[int, int]]:
    return junction.excised, (junction.contig_start, junction.contig_end)


def _regions(page: _Page, junctions: Sequence[Junction]) -> Iterator[str]:
    for junction in junctions:
        for label, ruler, (start, end) in zip(_SIDES, page.rulers, _spans(junction), strict=True):
            where = f" [{ruler(start)},{ruler(end - 1)}]" * (end > start or page.all_positions)
            yield f"{label} {ruler.count(start, end):9} {page.unit}{where}"


def _identities(page: _Page) -> Iterator[str]:
    scoring = page.alignment.scoring
    sequences = [scoring.normalised(sequence) for sequence in page.sequences]
    for name, measure in _MEASURES.items():
        yield f"Identity {name} breakpoints: "
        for junction in page.alignment.junctions:
            for side, span in enumerate(_spans(junction)):
                repeat = measure(sequences[side], *span)
                ruler, starts = page.rulers[side], (repeat.first, repeat.second)
                copies = (f"[{ruler(at)},{ruler(at + repeat.length - 1)}]" for at in starts)
                where = f" {' to '.join(copies)}" if repeat.length else ""
                yield f"{_SIDES[side]} {repeat.length:9} {page.unit}{where}"


def _columns(page: _Page, flank: Flank) -> Iterator[str]:
    rows = flank.rows(*page.sequences)
    scoring = page.alignment.scoring
    a, b = map(scoring.encode, rows)
    same = np.where((a == b) & (a != scoring.wildcard), ord("|"), ord("."))
    marks = np.where(flank.kinds == PAIR, same, ord(" ")).astype(np.uint8).tobytes().decode()
    first = flank.reference_end - 1 if flank.inverted else flank.reference_start
    upper = _numbered(rows[0], page.rulers[0], first, -1 if flank.inverted else 1)
    lower = _numbered(rows[1], page.rulers[1], flank.contig_start, 1)
    for start in range(0, len(marks), LINE):
        yield from (next(upper), " " * 10 + marks[start : start + LINE], next(lower), "")


def _numbered(row: str, ruler: Ruler, index: int, step: int) -> Iterator[str]:
    for start in range(0, len(row), LINE):
        letters = row[start : start + LINE]
        count = len(letters) - letters.count(GAP)
        last = index + step * (count - 1)
        yield f"{ruler(index):9} {letters} {ruler(last)}" if count else " " * 10 + letters
        index = last + step
