"""Reading paralogs.fa, whose headers say where each paralog lies. It is empty if there are none."""

from pathlib import Path
from typing import NamedTuple

from genarch.formats.sequences import iter_sequences
from genarch.formats.text import PathLike


class Paralog(NamedTuple):
    name: str  # contig:start-end
    contig_length: int
    sequence: str

    @property
    def span(self) -> tuple[str, int, int, int]:
        """The contig, its length, and the start and end on it."""
        contig, _, interval = self.name.rpartition(":")
        start, end = interval.split("-")
        return contig, self.contig_length, int(start), int(end)


def read_paralogs(path: PathLike) -> list[Paralog]:
    paralogs = []
    for name, sequence, description in iter_sequences(path) if Path(path).stat().st_size else ():
        length = int(description.split()[0].removeprefix("length="))
        paralogs.append(Paralog(name, length, sequence))
    return paralogs
