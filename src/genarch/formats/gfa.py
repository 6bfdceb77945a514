"""Assembly graphs in GFA 1: segments, the overlaps between them, and jumps across gaps."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from genarch.errors import InputError
from genarch.formats.sequences import Record
from genarch.formats.text import PathLike, read_lines, writing

_STRANDS = "+-"


class Edge(NamedTuple):
    """Node 2i is segment i and 2i + 1 its reverse. A `gap` of 0 or less is an overlap."""

    source: int
    target: int
    gap: int
    tags: str = ""


def is_gfa(path: PathLike) -> bool:
    lines = (line for _, line in read_lines(path) if line.strip() and line[0] != "#")
    return re.match(r"[HSLPWJC](\t|$)", next(lines, "")) is not None


def read_gfa(path: PathLike) -> tuple[list[Record], list[Edge]]:
    """Segments, with their tags as the description, and the links whose overlap is plain."""
    segments: dict[str, Record] = {}
    links = []
    for number, line in read_lines(path):
        kind, *fields = line.strip().split("\t")
        where = f"{path}, line {number}"
        if kind == "S":
            segment = _segment(where, fields)
            if segments.setdefault(segment.name, segment) is not segment:
                raise InputError(f"{where}: duplicate name '{segment.name}'. Rename one segment.")
        elif kind == "L":
            links.append((where, fields))
    if not segments:
        raise InputError(f"{path}: the graph holds no segments (S lines).")
    numbers = {name: number for number, name in enumerate(segments)}
    edges = (_link(where, fields, numbers) for where, fields in links)
    return list(segments.values()), [edge for edge in edges if edge]


def _segment(where: str, fields: list[str]) -> Record:
    if len(fields) < 2 or not re.fullmatch(r"\S+", fields[0]):
        raise InputError(f"{where}: an S line needs a name and a sequence, parted by tabs.")
    if not re.fullmatch("[A-Za-z]+", fields[1]):
        raise InputError(
            f"{where}: segment '{fields[0]}' has no sequence in its third column. "
            "Give GFA 1 with sequences; `gfatools view` converts GFA 2."
        )
    return Record(fields[0], fields[1], " ".join(fields[2:]))


def _link(where: str, fields: list[str], numbers: dict[str, int]) -> Edge | None:
    if len(fields) < 4 or not {fields[1], fields[3]} <= set(_STRANDS):
        raise InputError(f"{where}: an L line needs two segments, each followed by + or -.")
    for name in (fields[0], fields[2]):
        if name not in numbers:
            raise InputError(f"{where}: no segment is named '{name}'. Is the file whole?")
    source, target = (2 * numbers[fields[i]] + _STRANDS.index(fields[i + 1]) for i in (0, 2))
    overlap = re.fullmatch(r"([0-9]{1,9})[M=]", "".join(fields[4:5]))
    return Edge(source, target, -int(overlap[1])) if overlap else None


def write_gfa(path: PathLike, segments: list[Record], edges: Iterable[Edge]) -> None:
    """A segment's description holds its tags, parted by spaces."""
    with writing(path) as file:
        file.write("H\tVN:Z:1.2\n")
        for name, sequence, tags in segments:
            file.write("\t".join(["S", name, sequence, *tags.split()]) + "\n")
        for source, target, gap, tags in edges:
            ends = [f"{segments[n >> 1].name}\t{_STRANDS[n & 1]}" for n in (source, target)]
            kind, distance = ("J", str(gap)) if gap > 0 else ("L", f"{-gap}M")
            file.write("\t".join([kind, *ends, distance, *tags.split()]) + "\n")
