"""BED, GFF3 and PAF rows, all as 0-based half-open intervals."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, get_type_hints
from urllib.parse import unquote

from genarch.errors import InputError
from genarch.formats.tables import parse_integer
from genarch.formats.text import PathLike, read_lines, writing


class BedRow(NamedTuple):
    where: str  # file and line, to open a message with
    chrom: str
    start: int
    end: int
    extra: tuple[str, ...]  # the fourth column onwards


class GffRow(NamedTuple):
    where: str
    chrom: str
    kind: str
    start: int
    end: int
    strand: str
    attributes: dict[str, str]


class PafRow(NamedTuple):
    query: str
    query_length: int
    query_start: int
    query_end: int
    strand: str
    target: str
    target_length: int
    target_start: int
    target_end: int
    matching_bases: int
    block_length: int
    mapping_quality: int = 255  # unknown
    tags: str = ""  # with tabs between them


def write_intervals(path: PathLike, rows: Iterable[Sequence[object]]) -> None:
    """Each row's cells as they are, since these formats have no quoting."""
    with writing(path) as file:
        file.writelines("\t".join(map(str, row)) + "\n" for row in rows)


def read_paf(path: PathLike) -> Iterator[PafRow]:
    """Only for a file of our own, as nothing is checked."""
    kinds = get_type_hints(PafRow).values()
    for _, line in read_lines(path):
        cells = line.split("\t", len(kinds) - 1)
        yield PafRow._make(kind(cell) for kind, cell in zip(kinds, cells, strict=True))


def read_bed(path: PathLike) -> Iterator[BedRow]:
    """Title and header lines above the first interval are skipped."""
    first_skipped, has_rows = "", False
    for number, line in read_lines(path):
        cells = _bed_cells(line)
        if not any(cells) or cells[0].startswith("#") or cells[0] in ("track", "browser"):
            continue
        where = f"{path}, line {number}"
        if not has_rows and not any(cell[:1].isdigit() for cell in cells[1:3]):
            first_skipped = first_skipped or where
            continue
        if len(cells) < 3:
            raise _not_bed(where)
        has_rows = True
        yield BedRow(where, cells[0], *_span(where, cells[1], cells[2], 0), tuple(cells[3:]))
    if first_skipped and not has_rows:
        raise _not_bed(first_skipped)


def _bed_cells(line: str) -> list[str]:
    if line.startswith(("track ", "browser ")):
        return []
    for delimiter in "\t;,":
        if line.count(delimiter) >= 2 and (delimiter == "\t" or not re.match(r"\S+ +\d", line)):
            quoted = '"' in line and len(line) < csv.field_size_limit()
            cells = (
                next(csv.reader([line], delimiter=delimiter)) if quoted else line.split(delimiter)
            )
            return [cell.strip() for cell in cells]
    return line.split()


def _not_bed(where: str) -> InputError:
    return InputError(f"{where}: not a BED row. It needs a name, a start and an end.")


def read_gff(path: PathLike) -> Iterator[GffRow]:
    for number, line in read_lines(path):
        if line.startswith(("##FASTA", ">")):
            return
        if not line.strip() or line.startswith("#"):
            continue
        where = f"{path}, line {number}"
        cells = [cell.strip() for cell in line.split("\t")]
        if len(cells) < 9:
            raise InputError(f"{where}: not a GFF3 row. It needs nine tab-separated columns.")
        pairs = (field.strip().partition("=") for field in cells[8].strip('"').split(";"))
        attributes = {key: unquote(value) for key, _, value in pairs if value}
        start, end = _span(where, cells[3], cells[4], 1)
        yield GffRow(where, unquote(cells[0]), cells[2], start, end, cells[6], attributes)


def _span(where: str, first: str, last: str, origin: int) -> tuple[int, int]:
    start = parse_integer(first, f"{where}: the start") - origin
    end = parse_integer(last, f"{where}: the end")
    if not 0 <= start <= end:
        raise InputError(
            f"{where}: {first}-{last} is not an interval. "
            f"The start must be at least {origin}, and not past the end."
        )
    return start, end
