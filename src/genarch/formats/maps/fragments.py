"""The small text formats: SOMA, Maligner, Valouev and the thesis's matrix.

SOMA .opt       a fragment a line: size and deviation, in kb
SOMA .silico    name, length, number of sites; then a line of their positions, in bp
Maligner        name, length, number of fragments, and their sizes in bp
Valouev         a line with the name; then enzyme, its abbreviation, and sizes in kb
matrix          a map a row, as fragment sizes padded with zeros. A first column of names and a
                header line are optional. With a header, notes may follow the sizes.
"""

import re
import statistics
from itertools import dropwhile

from genarch.errors import InputError
from genarch.formats.maps.enzymes import stated_motifs
from genarch.formats.maps.lines import Line, is_number
from genarch.formats.maps.records import KB, Contig, RestrictionMap

_NAME_HEADINGS = {"name", "id", "map", "strain", "sample", "genome", "isolate", "species", ""}
_PADDING = {"", "na", "nan"}
# A typical fragment outside this range means that the matrix has the other unit.
_PLAUSIBLE_BASES = (50.0, 300 * KB)


def fragment_map(
    where: str, name: str, sizes: list[float], circular: bool, motifs: frozenset[str] = frozenset()
) -> RestrictionMap:
    if sum(sizes) < 1:
        raise InputError(f"{where}: map '{name}' has no fragments. Remove it.")
    return RestrictionMap(name, (Contig.from_fragments(sizes, circular),), motifs)


def without_titles(lines: list[Line]) -> list[Line]:
    """Drop a title, and column headings, from above rows of numbers."""
    return list(dropwhile(_is_title, lines))


def _is_title(line: Line) -> bool:
    numbers = sum(map(is_number, line.words))
    return not numbers or len(line.words) - numbers > max(numbers, 1)


def read_soma_opt(lines: list[Line], circular: bool) -> list[RestrictionMap]:
    rows = without_titles(lines)
    for line in rows:
        if len(line.words) > 2:
            raise InputError(
                f"{line.where}: {len(line.words)} cells, but a SOMA .opt line has a size and a "
                "deviation. Check the file's format."
            )
    sizes = [line.size(line.cells[0], "the fragment size", KB) for line in rows]
    return [fragment_map(rows[0].where, "1", sizes, circular)] if rows else []


def read_soma_silico(lines: list[Line], circular: bool) -> list[RestrictionMap]:
    maps, remaining = [], iter(without_titles(lines))
    for head in remaining:
        name, length, count = _counted_head(head, "sites")
        body = next(remaining, head) if count else head
        sites = [body.size(cell, "a position") for cell in body.words] if body is not head else []
        _require_count(body, name, len(sites), count, "sites")
        if length < 1 or max(sites, default=0) > length:
            raise InputError(
                f"{body.where}: map '{name}' has a site beyond its length. Correct the length."
            )
        maps.append(RestrictionMap(name, (Contig.from_sites(sites, length, circular),)))
    return maps


def read_maligner(lines: list[Line], circular: bool) -> list[RestrictionMap]:
    maps = []
    for line in without_titles(lines):
        name, _, count = _counted_head(line, "fragments")
        sizes = [line.size(cell, "a fragment size") for cell in line.words[3:]]
        _require_count(line, name, len(sizes), count, "fragments")
        maps.append(fragment_map(line.where, name, sizes, circular))
    return maps


def is_valouev_body(line: Line) -> bool:
    words = line.words
    return len(words) > 2 and not any(map(is_number, words[:2])) and all(map(is_number, words[2:]))


def read_valouev(lines: list[Line], circular: bool) -> list[RestrictionMap]:
    first = next((i for i, line in enumerate(lines[1:3]) if is_valouev_body(line)), 0)
    maps, remaining = [], iter(lines[first:])
    for head in remaining:
        body = next(remaining, head)
        if body is head or len(body.words) < 3 or any(map(is_number, body.words[:2])):
            raise InputError(
                f"{body.where}: a Valouev map is a line with its name, then a line with the "
                "enzyme, its abbreviation and the fragment sizes. Complete this one."
            )
        sizes = [body.size(cell, "a fragment size", KB) for cell in body.words[2:]]
        name, motifs = " ".join(head.words), stated_motifs(body.words[0])
        maps.append(fragment_map(body.where, name, sizes, circular, motifs))
    return maps


def _counted_head(line: Line, things: str) -> tuple[str, float, int]:
    if len(line.words) < 3:
        raise InputError(
            f"{line.where}: a map starts with its name, its length and its number of {things}. "
            "Check the file's format."
        )
    name, length, count = line.words[:3]
    if re.fullmatch(r"\d{1,3}\.\d{3}", length):
        raise InputError(
            f"{line.where}: the length is '{length}'. Write base pairs, in digits alone."
        )
    return name, line.size(length, "the length"), line.count(count, f"the number of {things}")


def _require_count(line: Line, name: str, found: int, promised: int, things: str) -> None:
    if found != promised:
        raise InputError(
            f"{line.where}: map '{name}' should have {promised} {things} but has {found}. "
            "Check whether the file is truncated."
        )


def read_matrix(lines: list[Line], circular: bool, unit: float) -> list[RestrictionMap]:
    openings = (line.cells[0].lower() if len(line.cells) > 1 else None for line in lines[:3])
    header = next((i for i, cell in enumerate(openings) if cell in _NAME_HEADINGS), None)
    rows = without_titles(lines if header is None else lines[header + 1 :])
    if not rows:
        return []
    named = header is not None or _first_column_is_names(rows)
    end = None if header is None else max(map(_columns_with_digits, rows))
    maps = []
    for number, line in enumerate(rows, 1):
        name = line.cells[0] if named else str(number)
        if name.lower() in ("", "total"):
            raise InputError(f"{line.where}: the row needs a map's name. Name it, or remove it.")
        cells = line.cells[int(named) : end]
        maps.append(fragment_map(line.where, name, _unpadded(line, cells, unit), circular))
    _require_plausible_unit(rows[0], maps)
    return maps


def _columns_with_digits(line: Line) -> int:
    return max((i + 1 for i, cell in enumerate(line.cells) if re.search(r"\d", cell)), default=0)


def _first_column_is_names(rows: list[Line]) -> bool:
    if not all(is_number(line.cells[0]) for line in rows):
        return True
    whole = [[cell.isdigit() for cell in line.cells] for line in rows]
    if all(row[0] for row in whole) and not any(all(row[:4]) for row in whole):
        raise InputError(
            f"{rows[0].where}: the first column could be names or sizes. Add a header line that "
            "starts with 'name', or write the sizes with a decimal point."
        )
    return False


def _unpadded(line: Line, cells: list[str], unit: float) -> list[float]:
    sizes = [0 if c.lower() in _PADDING else line.size(c, "a fragment size", unit) for c in cells]
    while sizes and not sizes[-1]:
        sizes.pop()
    if 0 in sizes:
        raise InputError(
            f"{line.where}: fragment {sizes.index(0) + 1} is zero or missing. "
            "Zeros may only pad the end of a row."
        )
    return sizes


def _require_plausible_unit(line: Line, maps: list[RestrictionMap]) -> None:
    typical = statistics.median(m.length / (m.site_count + 1) for m in maps)
    if not _PLAUSIBLE_BASES[0] <= typical <= _PLAUSIBLE_BASES[1]:
        raise InputError(
            f"{line.where}: a typical fragment would be {typical:,.0f} bp. "
            "Set this input's `unit` to kb or bp, whichever the file has."
        )
