"""Named sequences from FASTA, FASTQ or GenBank, told apart by content. Case is kept."""

import io
import re
import warnings
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from genarch.errors import InputError
from genarch.formats.text import PathLike, read_lines, writing

Lines = Iterator[tuple[int, str]]

_LINE_WIDTH = 80
_NOT_A_RESIDUE = re.compile(r"[^A-Za-z*]")
_LAYOUT = str.maketrans("", "", " \t\xa0-")


class Record(NamedTuple):
    name: str
    sequence: str
    description: str = ""


def first_character(path: PathLike) -> str:
    return next((line.lstrip()[0] for _, line in read_lines(path) if line.strip()), "")


def read_sequences(path: PathLike) -> list[Record]:
    return list(iter_sequences(path))


def require_sequences(path: PathLike) -> None:
    """Reads only the first line, so it suits a whole genome."""
    _opening_line(path, read_lines(path))


def _opening_line(path: PathLike, lines: Lines) -> tuple[int, str]:
    first = next((line for line in lines if line[1].strip() and line[1][0] not in ";#"), None)
    if first is None:
        raise InputError(f"{path}: the file holds no sequences.")
    start = first[1].lstrip()
    if not start.startswith((">", "@", "LOCUS")):
        raise InputError(
            f"{path}, line {first[0]}: not FASTA, FASTQ or GenBank, which start with "
            "'>', '@' and 'LOCUS'. Check that this is the right file."
        )
    return first[0], start


def iter_sequences(path: PathLike) -> Iterator[Record]:
    """Records one at a time. Refuses empty records and repeated names."""
    lines = read_lines(path)
    first = _opening_line(path, lines)
    parse = {">": _fasta, "@": _fastq, "L": _genbank}[first[1][0]]
    seen = set()
    for number, header, sequence in parse(path, chain([first], lines)):
        record = _checked_record(f"{path}, line {number}", header, sequence)
        if record.name in seen:
            raise InputError(
                f"{path}, line {number}: duplicate name '{record.name}'. "
                "Give each record its own name; a name ends at the first space."
            )
        seen.add(record.name)
        yield record


def _checked_record(where: str, header: str, sequence: str) -> Record:
    words = header.strip().split(maxsplit=1)
    if not words:
        raise InputError(f"{where}: a record has no name. Add one.")
    if not (sequence.isascii() and sequence.encode().isalpha()):
        sequence = sequence.translate(_LAYOUT)
        if stray := _NOT_A_RESIDUE.search(sequence):
            raise InputError(
                f"{where}: '{words[0]}' has {stray[0]!r} at position {stray.start() + 1}. "
                "A sequence holds only letters."
            )
    if not sequence:
        raise InputError(f"{where}: '{words[0]}' has an empty sequence. Remove the record.")
    return Record(words[0], sequence, "".join(words[1:]))


def _fasta(path: PathLike, lines: Lines) -> Iterator[tuple[int, str, str]]:
    start, header = next(lines)
    parts: list[str] = []
    for number, line in lines:
        if ">" in line and line.lstrip(" \t\ufeff").startswith(">"):
            yield start, header.partition(">")[2], "".join(parts)
            start, header, parts = number, line, []
        elif not line.startswith(";"):
            parts.append(line)
    yield start, header.partition(">")[2], "".join(parts)


def _fastq(path: PathLike, lines: Lines) -> Iterator[tuple[int, str, str]]:
    for number, header in lines:
        if not header.strip():
            continue
        sequence, plus, quality = (next(lines, (0, ""))[1].strip() for _ in range(3))
        if header[0] != "@" or not plus.startswith("+") or len(quality) != len(sequence):
            raise InputError(
                f"{path}, line {number}: a broken or truncated FASTQ record. It needs four lines: "
                "@name, bases, +, and one quality for each base."
            )
        yield number, header[1:], sequence


def _genbank(path: PathLike, lines: Lines) -> Iterator[tuple[int, str, str]]:
    from Bio import SeqIO

    entry: list[str] = []
    for number, line in lines:
        if entry or line.startswith("LOCUS"):
            entry.append(line)
        if entry and line.startswith("//"):
            start = number - len(entry) + 1
            try:
                with warnings.catch_warnings(action="ignore"):
                    record = SeqIO.read(io.StringIO("\n".join(entry) + "\n"), "genbank")
                sequence = str(record.seq)
            except (ValueError, AssertionError, IndexError) as error:
                raise InputError(
                    f"{path}, line {start}: unreadable GenBank record ({error}). "
                    "Download it again, with its sequence."
                ) from None
            yield start, f"{record.id} {record.description}", sequence
            entry = []
    if entry:
        raise InputError(f"{path}: the last GenBank record is truncated. Download it again.")


def write_fasta(path: PathLike, records: Iterable[Record]) -> None:
    with writing(path) as file:
        for name, sequence, description in records:
            file.write(f">{name} {description}".rstrip() + "\n")
            for start in range(0, len(sequence), _LINE_WIDTH):
                file.write(sequence[start : start + _LINE_WIDTH] + "\n")
