"""Matches between two genomes as TSV, PAF and BED."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from genarch.formats.tables import write_table
from genarch.formats.text import PathLike, read_lines, writing

_NO_MAPPING_QUALITY = 255


class MatchRow(NamedTuple):
    """The columns of matches.tsv."""

    target: str
    target_start: int
    target_end: int
    query: str
    query_start: int
    query_end: int
    strand: str
    shared_mers: int
    identity: float | None
    identical_residues: int
    score: int
    target_relative: float
    query_relative: float
    synteny_block: int | None
    genome: str


class PafRow(NamedTuple):
    query: str
    query_start: int
    query_end: int
    strand: str
    target: str
    target_start: int
    target_end: int


def write_matches(path: PathLike, rows: Iterable[MatchRow]) -> None:
    write_table(path, MatchRow._fields, rows)


def write_paf(
    path: PathLike,
    rows: Iterable[MatchRow],
    target_lengths: Mapping[str, int],
    query_lengths: Mapping[str, int],
) -> None:
    """The matching bases are those of the identical residues."""
    with writing(path) as file:
        for row in rows:
            span = max(row.target_end - row.target_start, row.query_end - row.query_start)
            query = row.query, query_lengths[row.query], row.query_start, row.query_end
            target = row.target, target_lengths[row.target], row.target_start, row.target_end
            counts = min(3 * row.identical_residues, span), span, _NO_MAPPING_QUALITY
            tags = f"AS:i:{row.score}", f"cm:i:{row.shared_mers}", f"gn:Z:{row.genome}"
            print(*query, row.strand, *target, *counts, *tags, sep="\t", file=file)


def read_paf(path: PathLike) -> Iterator[PafRow]:
    """Reads back a non-empty file that `write_paf` wrote."""
    for _, line in read_lines(path):
        query, _, start, end, strand, target, _, target_start, target_end, _ = line.split("\t", 9)
        yield PafRow(
            query, int(start), int(end), strand, target, int(target_start), int(target_end)
        )


def write_bed(path: PathLike, rows: Iterable[MatchRow], side: str) -> None:
    """One side's regions, each named for its partner and scored by identity in thousandths."""
    with writing(path) as file:
        for row in rows:
            target = row.target, row.target_start, row.target_end
            query = row.query, row.query_start, row.query_end
            region, partner = (target, query) if side == "target" else (query, target)
            name, score = "{}:{}-{}".format(*partner), round(1000 * (row.identity or 0))
            print(*region, name, score, row.strand, sep="\t", file=file)
