"""The lines of a text map file, as an instrument, a spreadsheet or a person separates them."""

import csv
import re
from dataclasses import dataclass, replace

from genarch.errors import InputError
from genarch.formats.tables import parse_integer, parse_number
from genarch.formats.text import PathLike

MAX_BASES = 1e10
UNDECODED = "\ufffd"
_BLANKS = " \t\xa0\u200b\ufeff\u202f\u3000"
_NUMBER = re.compile(r"[+\-\u2212]?[.,]?\d[\d.,]*(?:[eE][+-]?\d+)?")
_SPREADSHEET_ERROR = re.compile(r"#(?:[A-Z/0]+[!?]|N/A)")
_DECIMAL_COMMA = re.compile(r"\d+,(?:\d\d?|\d{4,})")  # 3,125 alone could be thousands
# Spaces part the cells, rather than commas, in "1,5 2,5".
_SPACED_DECIMALS = re.compile(r"\d,\d+ +\d")


@dataclass(frozen=True)
class Line:
    where: str  # file and line, to open a message with
    text: str
    cells: list[str]  # without empty ones at the end
    has_decimal_commas: bool

    @property
    def is_comment(self) -> bool:
        return self.words[0].startswith("#") and not _SPREADSHEET_ERROR.fullmatch(self.words[0])

    @property
    def words(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    def count(self, cell: str, what: str) -> int:
        return parse_integer(cell, f"{self.where}: {what}")

    def size(self, cell: str, what: str, unit: float = 1.0) -> float:
        """Return a size or position in base pairs."""
        number = cell.replace(",", ".") if self.has_decimal_commas and "." not in cell else cell
        return checked_size(number, f"{self.where}: {what}", unit)


def checked_size(text: str, what: str, unit: float = 1.0) -> float:
    bases = parse_number(text, what) * unit
    if not 0 <= bases <= MAX_BASES:
        raise InputError(f"{what} is '{text}'. It must lie between 0 and 10 Gb; check the unit.")
    return bases


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def split_lines(path: PathLike, text: str) -> list[Line]:
    """Return the lines that hold anything."""
    lines = []
    for number, raw in enumerate(text.split("\n"), 1):
        where = f"{path}, line {number}"
        cells = [cell.strip(_BLANKS) for cell in _cells(where, raw.strip(" \ufeff"))]
        while cells and not cells[-1]:
            cells.pop()
        if cells and not raw.startswith("sep="):
            # Spreadsheets separate by semicolons where the comma is the decimal mark.
            commas = ";" in raw or ("," in raw and any(map(_DECIMAL_COMMA.fullmatch, cells)))
            lines.append(Line(where, raw.strip(_BLANKS), cells, commas))
    indented = not any(line.cells[0] for line in lines)
    return [replace(line, cells=line.cells[1:]) for line in lines] if indented else lines


def _cells(where: str, text: str) -> list[str]:
    unquoted = re.sub(r'"[^"]*"', "x", text) if '"' in text else text
    marks = "\t;" if _SPACED_DECIMALS.search(unquoted) else "\t;,"
    delimiter = next((mark for mark in marks if mark in unquoted.rstrip("\t")), " ")
    try:
        return next(csv.reader([text], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error as error:
        raise InputError(f"{where}: {error}. Check that this is a map file.") from None
