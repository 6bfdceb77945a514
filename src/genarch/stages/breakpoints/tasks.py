"""What the jobs hand on: tasks to `batch`, outcomes to `merge`, and a summary to the report.

Tasks and outcomes are JSON lines, after a line that gives the format's version.
"""

import json
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from genarch.age.events import Event, EventType, Prediction
from genarch.errors import InputError
from genarch.formats.text import PathLike, read_lines, writing
from genarch.stages.stored import JsonFormat

SUMMARY = JsonFormat("breakpoints summary", version_key="format")
_FORMAT = json.dumps({"format": "genarch breakpoints", "version": 1})


class Candidate(NamedTuple):
    name: str
    start: int
    end: int
    type: str

    def prediction(self) -> Prediction:
        return Prediction(self.start, self.end, EventType(self.type) if self.type else None)


class Window(NamedTuple):
    """Reference from `start` on. A long event's window lacks `omitted` bases of its middle."""

    chrom: str
    start: int
    sequence: str
    omitted_at: int = 0
    omitted: int = 0

    def position(self, index: int) -> int:
        return self.start + index + self.omitted * (index >= self.omitted_at)

    def offset(self, position: int) -> int:
        offset = position - self.start
        return offset if offset < self.omitted_at else offset - self.omitted


class Task(NamedTuple):
    number: int  # its place in the results
    contig: str
    status: str = ""  # set if there is nothing to align
    offset: int = 0  # of `sequence` in the contig
    sequence: str = ""
    window: Window = Window("", 0, "")
    candidates: tuple[Candidate, ...] = ()  # nearest first


class Outcome(NamedTuple):
    number: int
    contig: str
    status: str
    chrom: str
    candidates: tuple[Candidate, ...]
    event: Event | None = None  # on the whole reference sequence
    error_rate: float = 0.0
    is_noisy: bool = False
    details: dict[str, Any] = {}  # further columns of breakpoints.tsv  # noqa: RUF012
    text: str = ""


def write_lines(path: PathLike, items: Iterable[Task | Outcome]) -> None:
    with writing(path) as file:
        file.write(_FORMAT + "\n")
        file.writelines(json.dumps(item, default=vars) + "\n" for item in items)


def read_tasks(path: PathLike) -> Iterator[Task]:
    for task in map(Task._make, _read(path)):
        candidates = tuple(map(Candidate._make, task.candidates))
        yield task._replace(window=Window._make(task.window), candidates=candidates)


def read_outcomes(path: PathLike) -> Iterator[Outcome]:
    for outcome in map(Outcome._make, _read(path)):
        fields: Any = outcome.event
        event = Event(**fields | {"type": EventType(fields["type"])}) if fields else None
        candidates = tuple(map(Candidate._make, outcome.candidates))
        yield outcome._replace(event=event, candidates=candidates)


def _read(path: PathLike) -> Iterator[list[Any]]:
    lines = (line for _, line in read_lines(path))
    if next(lines, "") != _FORMAT:
        raise InputError(f"{path}: another version of genarch wrote this. Delete it and rerun.")
    return map(json.loads, lines)
