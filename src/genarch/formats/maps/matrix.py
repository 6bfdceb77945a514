"""The thesis's matrix: a map a row, as fragment sizes padded with zeros.

A first column of names and a header line are optional. With a header, notes may follow the sizes.
"""

import re
import statistics

from genarch.errors import InputError
from genarch.formats.maps.fragments import fragment_map, without_titles
from genarch.formats.maps.lines import Line, is_number
from genarch.formats.maps.records import KB, RestrictionMap

_NAME_HEADINGS = {"name", "id", "map", "strain", "sample", "genome", "isolate", "species", ""}
_PADDING = {"", "na", "nan"}
# A typical fragment outside this range means that the matrix has the other unit.
_PLAUSIBLE_BASES = (50.0, 300 * KB)


def read_matrix(lines: list[Line], circular: bool, unit: float) -> list[RestrictionMap]:
    header = next((i for i, line in enumerate(lines[:3]) if _is_header(line)), None)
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


def _is_header(line: Line) -> bool:
    return line.cells[0].lower() in _NAME_HEADINGS and len(line.cells) > 1


def _first_column_is_names(rows: list[Line]) -> bool:
    if not all(is_number(line.cells[0]) for line in rows):
        return True
    whole = [[cell.isdigit() for cell in line.cells] for line in rows]
    if rows and all(row[0] for row in whole) and not any(all(row[:4]) for row in whole):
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
