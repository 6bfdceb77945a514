"""Contigs over known events on chromosome 20, and the stage run on them with its defaults."""

import random
from functools import cache
from pathlib import Path
from typing import NamedTuple

from benchmarks.measure import DATA, timed
from genarch.age.events import Event, EventType, left_aligned
from genarch.formats.sequences import read_sequences
from genarch.formats.tables import Row, read_table
from genarch.formats.text import read_lines
from genarch.stages.breakpoints.batch import align_batch
from genarch.stages.breakpoints.jobs import planning
from genarch.stages.breakpoints.merge import merge
from genarch.stages.breakpoints.plan import plan
from genarch.stages.breakpoints.settings import ContigSet

REFERENCE = DATA / "sv" / "GRCh37_chr20.fa.gz"
FLANK = 500


class Case(NamedTuple):
    name: str
    event: Event  # left-aligned
    contig: str


@cache
def chromosome() -> str:
    return read_sequences(REFERENCE)[0].sequence.upper()


@cache
def reference_copy(folder: Path) -> Path:
    """Unzipped and in long lines, since each of the many runs reads it twice."""
    bases, path = chromosome(), folder / "chr20.fa"
    lines = (bases[start : start + 100_000] for start in range(0, len(bases), 100_000))
    path.write_text("\n".join([">20", *lines]))
    return path


def case(name: str, event: Event, at_end: bool = False) -> Case:
    """FLANK bases on each side of the event's first junction, or of its last."""
    reference = chromosome()
    allele = event.allele(reference)
    haplotype = reference[event.start - FLANK : event.start] + allele
    haplotype += reference[event.end : event.end + FLANK]
    if not event.is_replacement:
        junction = FLANK + (event.end - event.start) * at_end
        haplotype = haplotype[junction - FLANK : junction + FLANK]
    return Case(name, left_aligned(event, reference), haplotype)


@cache
def real_cases() -> list[Case]:
    lines = read_lines(DATA / "sv" / "chr20_svs.vcf.gz")
    records = (line.split("\t") for _, line in lines if not line.startswith("#"))
    return [
        case(name, Event.replacing(int(position), int(position) + len(ref) - 1, alt[1:]))
        for _, position, name, ref, alt, *_ in records
    ]


def simulated_cases(kind: EventType, count: int) -> list[Case]:
    """Sizes are log-uniform from 100 bases to 1 Mb."""
    rng, reference = random.Random(kind), chromosome()
    cases: list[Case] = []
    while len(cases) < count:
        size = round(10 ** rng.uniform(2, 6))
        start = rng.randrange(100_000, len(reference) - size - 100_000)
        at_end = kind is EventType.DUPLICATION or rng.random() < 0.5
        if all("N" not in reference[p - FLANK : p + FLANK] for p in (start, start + size)):
            cases.append(case(f"{kind}{len(cases)}", Event(start, start + size, kind), at_end))
    return cases


def run_stage(folder: Path, **inputs: Path) -> tuple[list[Row], float]:
    """The rows of breakpoints.tsv, and the CPU seconds that the alignments took."""
    entry = ContigSet(**{key: str(path) for key, path in inputs.items()}, batches=1)
    plan(entry, planning(entry), folder / "tasks", threads=1)
    outcomes = folder / "outcomes"
    _, seconds = timed(lambda: align_batch(folder / "tasks" / "0.jsonl", entry, outcomes, 1))
    merge(entry.reference, folder / "tasks", [outcomes], folder)
    return read_table(folder / "breakpoints.tsv", ["contig"]), seconds


def event_of(row: Row) -> Event:
    homology = "N" * row.integer("homology")
    kind = EventType(row["type"])
    return Event(row.integer("start"), row.integer("end"), kind, row["inserted"], homology)


def share(part: int, whole: int) -> str:
    return f"{part:,} ({part / whole:.1%})"
