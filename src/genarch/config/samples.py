"""The sample sheet: one source of reads a row, and rows of one name as that sample's lanes."""

import difflib
import re
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Annotated

from genarch.config.settings import Limits
from genarch.errors import InputError
from genarch.formats.tables import Row, read_table
from genarch.formats.text import PathLike

MAX_SAMPLES = 100_000
SOURCES = ("fq1", "alignments", "simulate")
_PLACEHOLDERS = {".", "-", "NA", "N/A", "#N/A", "n/a"}


@dataclass(frozen=True)
class Lane:
    fq1: str | None = None
    """FASTQ: first mates, or interleaved pairs, or single reads."""
    fq2: str | None = None
    """FASTQ: second mates."""
    alignments: str | None = None
    """SAM, BAM or CRAM, sorted or not."""
    reference: str | None = None
    """The FASTA file that a CRAM file was made with; also for a BAM with `=` for bases."""

    @property
    def files(self) -> list[str]:
        return list(filter(None, vars(self).values()))


@dataclass(frozen=True, kw_only=True)
class SampleEntry:
    """A row of the sample sheet has one source of reads. Rows of one name are a sample's lanes."""

    sample: str
    """The sample's name."""
    lanes: tuple[Lane, ...] = ()
    simulate: tuple[str, ...] = ()
    """Haplotypes to simulate reads from, comma separated."""
    exclude: tuple[str, ...] = ()
    """Haplotypes hidden from this sample, comma separated."""
    loci: tuple[str, ...] = ()
    """Loci to genotype, comma separated. By default all."""
    ploidy: Annotated[int, Limits(enum=[1, 2])] = 2
    """Copies of the locus."""
    coverage: float | None = None
    """Depth of all copies together: simulated, or known."""


_COLUMNS = [column.name for column in fields(SampleEntry) + fields(Lane) if column.name != "lanes"]


def read_samples(path: PathLike, loci: Sequence[str]) -> dict[str, SampleEntry]:
    """By name, in the sheet's order."""
    rows = read_table(path, ["sample"])
    if not rows:
        raise InputError(f"{path}: the sheet has no samples. Add a row under the header.")
    _refuse_misspelt_columns(path, rows[0])
    by_name: dict[str, list[Row]] = {}
    for row in rows:
        filled = {c: v for c, v in row.cells.items() if c == "sample" or v not in _PLACEHOLDERS}
        by_name.setdefault(row.required("sample"), []).append(replace(row, cells=filled))
    if len(by_name) > MAX_SAMPLES:
        raise InputError(f"{path}: over the limit of {MAX_SAMPLES:,} samples. Split the sheet.")
    return {name: _sample(name, lanes, loci) for name, lanes in by_name.items()}


def _refuse_misspelt_columns(path: PathLike, row: Row) -> None:
    """Other columns are the user's own, but a near miss would be silently ignored."""
    missing = [column for column in _COLUMNS if column not in row.cells]
    for column in row.cells:
        close = difflib.get_close_matches(column, missing, n=1, cutoff=0.8)
        if close and column not in _COLUMNS:
            raise InputError(f"{path}: unknown column '{column}'. Did you mean '{close[0]}'?")


def _sample(name: str, rows: list[Row], loci: Sequence[str]) -> SampleEntry:
    lanes: list[Lane] = []
    for row in rows:
        if (lane := _lane(row)) in lanes:
            raise InputError(f"{row.where}: '{name}' has these reads twice. Remove the row.")
        lanes += [lane] if lane.files else []
    exclude, chosen, ploidy, coverage = (
        _agreed(name, rows, column) for column in ("exclude", "loci", "ploidy", "coverage")
    )
    for locus in _names(chosen["loci"]):
        if locus not in loci:
            raise InputError(
                f"{chosen.where}: unknown locus '{locus}'. The config has {', '.join(loci)}."
            )
    entry = SampleEntry(
        sample=name,
        lanes=tuple(lanes),
        simulate=tuple(haplotype for row in rows for haplotype in _names(row["simulate"])),
        exclude=_names(exclude["exclude"]),
        loci=tuple(locus for locus in loci if locus in (_names(chosen["loci"]) or loci)),
        ploidy=ploidy.integer("ploidy") if ploidy["ploidy"] else SampleEntry.ploidy,
        coverage=coverage.number("coverage") if coverage["coverage"] else None,
    )
    if entry.ploidy not in (1, 2):
        raise InputError(f"{ploidy.where}: ploidy is {entry.ploidy}. It must be 1 or 2.")
    if entry.coverage is not None and not 0 < entry.coverage <= 100_000:
        raise InputError(f"{coverage.where}: coverage must be above 0, and at most 100000.")
    return entry


def _lane(row: Row) -> Lane:
    """That of a simulated row has no files."""
    given = [source for source in SOURCES if row[source]]
    if len(given) != 1:
        raise InputError(
            f"{row.where}: '{row['sample']}' has {' and '.join(given) or 'no source of reads'}. "
            "Fill in exactly one of fq1, alignments and simulate."
        )
    if row["fq2"] and given != ["fq1"]:
        raise InputError(f"{row.where}: fq2 is given without fq1. Fill in fq1, or empty fq2.")
    if row["fq2"] and row["fq2"] == row["fq1"]:
        raise InputError(f"{row.where}: fq1 and fq2 are one file. If interleaved, empty fq2.")
    if row["alignments"]:
        return Lane(alignments=row["alignments"], reference=row["reference"] or None)
    return Lane(row["fq1"] or None, row["fq2"] or None)


def _agreed(name: str, rows: list[Row], column: str) -> Row:
    """A row that gives the sample's value in this column, if any does."""
    filled = [row for row in rows if row[column]]
    for row in filled[1:]:
        if _names(row[column]) != _names(filled[0][column]):
            raise InputError(
                f"{row.where}: the lanes of '{name}' disagree on {column}: "
                f"'{filled[0][column]}' and '{row[column]}'. Give one value."
            )
    return (filled or rows)[0]


def _names(cell: str) -> tuple[str, ...]:
    return tuple(name.strip() for name in re.split("[,;]", cell) if name.strip())
