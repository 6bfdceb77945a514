"""Tables of text. Values are never guessed at: `001` and `NA` are names like any other."""

import csv
import io
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from genarch.errors import InputError
from genarch.formats.text import PathLike, read_text, writing

if TYPE_CHECKING:
    from pandas import DataFrame

MAX_TABLE_BYTES = 512 << 20
_DELIMITERS = "\t,;|"
_COMMENTS = ("# ", "##")
_HEADER_SEARCH_LINES = 50
_BLANKS = "\0 \t\n\xa0\u200b\ufeff\u202f\u3000"
_FORMULA = re.compile(r"'*(?:[=@]|[+-](?![\d.]*(?:[eE][+-]?\d+)?$|inf$))")
_GROUPED_DIGITS = re.compile(r"\d{1,3}(?:[, '\xa0\u202f]\d{3})+")
_GROUPED_BY_POINTS = re.compile(r"[1-9]\d{0,2}(?:\.\d{3})+")
_SCIENTIFIC = re.compile(r"([1-9])(?:\.([0-9]+))?[eE]\+?([0-9]{1,2})")


@dataclass(frozen=True)
class Row:
    """One line's cells by lower-case column name. A missing or empty cell reads as ''."""

    where: str  # file and line, to open a message with
    cells: dict[str, str]
    is_european: bool = False  # semicolons between cells suggest that a point groups thousands

    def __getitem__(self, column: str) -> str:
        return self.cells.get(column, "")

    def required(self, column: str) -> str:
        if not self[column]:
            raise InputError(f"{self.where}: '{column}' is empty. Fill it in, or remove the row.")
        return self[column]

    def integer(self, column: str) -> int:
        return parse_integer(self.required(column), f"{self.where}: '{column}'")

    def number(self, column: str) -> float:
        text, what = self.required(column), f"{self.where}: '{column}'"
        if self.is_european and _GROUPED_BY_POINTS.fullmatch(text):
            raise InputError(f"{what} is '{text}', which can be read two ways. Drop the point.")
        return parse_number(text, what)


def parse_integer(text: str, what: str) -> int:
    digits = re.sub(r"\D", "", text) if _GROUPED_DIGITS.fullmatch(text) else text
    # 1.000 is left out: it is one in some countries and a thousand in others.
    if match := re.fullmatch(r"([+-]?[0-9]{1,18})(?:[.,]00?)?", digits):
        return int(match[1])
    # R's 1e+05 and 1.1082E+04 are exact, but a spreadsheet's 1.11E+04 has lost digits.
    if match := _SCIENTIFIC.fullmatch(text):
        decimals, power = match[2] or "0" * int(match[3]), int(match[3])
        if len(decimals) == power <= 17:
            return int(match[1] + decimals)
    raise InputError(f"{what} is '{text}'. Write a whole number, in digits alone.")


def parse_number(text: str, what: str) -> float:
    has_decimal_comma = text.count(",") == 1 and not _GROUPED_DIGITS.fullmatch(text)
    try:
        value = float(text.replace(",", ".") if has_decimal_comma else text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f"{what} is '{text}'. Write a number, such as 30 or 12.5.")
    return value


def read_table(path: PathLike, required: Sequence[str]) -> list[Row]:
    """The rows under the first line that names all the `required` columns."""
    lines = read_text(path, MAX_TABLE_BYTES).split("\n")
    start, delimiter, columns = _find_header(path, lines, required)
    rows = []
    for number, cells in _split(path, lines, start + 1, delimiter):
        where = f"{path}, line {number}"
        if any(cells[len(columns) :]):
            raise InputError(
                f"{where}: {len(cells)} cells, but the header has {len(columns)}. "
                "Put quotes around a value that holds the separator."
            )
        if any(cells) and [_column_name(cell) for cell in cells] != columns:
            by_column = dict(zip(columns, map(_unguard, cells), strict=False))
            rows.append(Row(where, by_column, is_european=delimiter == ";"))
    return rows


def _find_header(
    path: PathLike, lines: list[str], required: Sequence[str]
) -> tuple[int, str, list[str]]:
    for start, line in enumerate(lines[:_HEADER_SEARCH_LINES]):
        for delimiter in [*sorted(_DELIMITERS, key=line.count, reverse=True), " "]:
            cells = next(_split(path, [line], 0, delimiter), (0, []))[1]
            columns = [_column_name(cell) for cell in cells]
            is_prose = delimiter == " " and columns[:1] != list(required[:1])
            if set(required) <= set(columns) and not is_prose:
                if repeated := sorted({c for c in columns if c and columns.count(c) > 1}):
                    raise InputError(
                        f"{path}, line {start + 1}: the column '{repeated[0]}' appears twice. "
                        "Keep one."
                    )
                return start, delimiter, columns
    raise InputError(f"{path}: no header line. It needs the columns {', '.join(required)}.")


def _split(
    path: PathLike, lines: list[str], start: int, delimiter: str
) -> Iterator[tuple[int, list[str]]]:
    body = ("" if line.startswith(_COMMENTS) else line for line in lines[start:])
    text = "\n".join(line.strip() if delimiter == " " else line for line in body)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            yield start + reader.line_num, [cell.strip(_BLANKS) for cell in cells]
    except csv.Error as error:
        line = start + reader.line_num
        raise InputError(f"{path}, line {line}: {error}. Check the quotes.") from None


def _column_name(cell: str) -> str:
    return cell.lstrip("#").strip().lower()


def write_table(path: PathLike, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Tab-separated. None is an empty cell, and floats keep six significant digits."""
    with writing(path) as file:
        writer = csv.writer(file, delimiter="\t", lineterminator="\n")
        writer.writerow(map(_cell, columns))
        writer.writerows(map(_cell, row) for row in rows)


def write_named(path: PathLike, columns: Sequence[str], rows: Iterable[Mapping[str, Any]]) -> None:
    """Takes each row's cells by column name. One that it lacks is empty."""
    write_table(path, columns, ([row.get(column) for column in columns] for row in rows))


def write_frame(path: PathLike, frame: "DataFrame") -> None:
    """pandas' own writer has no guard against formulas."""
    cells = frame.astype(object).where(frame.notna(), None)
    write_table(path, list(frame.columns), cells.to_numpy().tolist())


def _cell(value: object) -> str:
    if isinstance(value, str):
        # The apostrophe stops a spreadsheet from running the text as a formula.
        return f"'{value}" if _FORMULA.match(value) else value
    if isinstance(value, float):
        return f"{value:.6g}" if abs(value) < 1e5 else f"{value:.1f}"
    return "" if value is None else str(value)


def _unguard(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell[1:]) else cell
