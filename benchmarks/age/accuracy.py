"""How often the stage finds a known event. Every contig counts, resolved or not."""

import random
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from benchmarks.age.cases import (
    FLANK,
    REFERENCE,
    Case,
    chromosome,
    event_of,
    real_cases,
    run_stage,
    share,
    simulated_cases,
)
from benchmarks.measure import print_table
from genarch.age.events import Event, EventType
from genarch.dna import reverse_complement
from genarch.formats.sequences import Record, write_fasta

SHIFT = 50
SIMULATED = 500
COLUMNS = ["contigs", "errors", "candidates", "test", "right", "wrong", "no call", "ms a contig"]
Judge = Callable[[Event, Event], bool]
ERRORS = {"none": (0, 0), "1% substitutions": (0.01, 0), "1%, a fifth indels": (0.01, 0.2)}


def rebuilds_allele(found: Event, truth: Event) -> bool:
    start, end = min(found.start, truth.start), max(found.end, truth.end)
    piece = chromosome()[start:end]
    return found.shifted(-start).apply(piece) == truth.shifted(-start).apply(piece)


def within_homology(found: Event, truth: Event) -> bool:
    """The same type and reference breakpoints, after sliding either along its homology."""
    sign = -1 if truth.type is EventType.INVERSION else 1
    slide = found.start - truth.start
    is_slide = -len(found.homology) <= slide <= len(truth.homology)
    return found.type is truth.type and is_slide and found.end - truth.end == sign * slide


def within_homology_and_size(found: Event, truth: Event) -> bool:
    return within_homology(found, truth) and found.length == truth.length


def chr20(folder: Path) -> None:
    cases, reference = real_cases(), chromosome()
    unchanged = [
        c._replace(contig=reference[c.event.start - FLANK : c.event.start + FLANK]) for c in cases
    ]
    print_table("Real chr20 deletions and insertions", COLUMNS, _rows(folder, "", cases))
    rows = (_false_calls(folder, unchanged, errors) for errors in ERRORS)
    print_table("Reference contigs at the same candidates", ["contigs", "errors", "calls"], rows)


def rearrangements(folder: Path) -> None:
    kinds = EventType.INVERSION, EventType.DUPLICATION
    sets = {kind: simulated_cases(kind, SIMULATED) for kind in kinds}
    rows = (row for kind, cases in sets.items() for row in _rows(folder, f" {kind}", cases))
    print_table("Simulated chr20 inversions and duplications", COLUMNS, rows)
    reference = chromosome()
    unchanged = [
        Case(f"{kind}{c.name}", c.event, reference[c.event.start - FLANK : c.event.start + FLANK])
        for kind, cases in sets.items()
        for c in cases
    ]
    false = (_false_calls(folder, unchanged, errors) for errors in ERRORS)
    print_table("Reference contigs at the same candidates", ["contigs", "errors", "calls"], false)


def _rows(folder: Path, label: str, cases: Sequence[Case]) -> Iterator[list[object]]:
    runs: list[tuple[str, bool, str, Judge]] = [
        ("none", True, "exact allele", rebuilds_allele),
        ("none", False, "exact allele", rebuilds_allele),
        ("1% substitutions", True, "within homology", within_homology_and_size),
        ("1%, a fifth indels", True, "within homology", within_homology),
    ]
    for number, (errors, predicted, test, judge) in enumerate(runs):
        found, seconds = _found(folder / f"{label.strip()}{number}", cases, errors, predicted)
        verdicts = Counter(
            "none" if not found[c.name] else all(judge(e, c.event) for e in found[c.name])
            for c in cases
        )
        yield [
            f"{len(cases):,}{label}",
            errors,
            f"±{SHIFT} bp" if predicted else "none",
            test,
            share(verdicts[True], len(cases)),
            verdicts[False],
            verdicts["none"],
            f"{1000 * seconds / len(cases):.1f}",
        ]


def _false_calls(folder: Path, cases: Sequence[Case], errors: str) -> list[object]:
    found, _ = _found(folder / "unchanged", cases, errors, predicted=True)
    return [f"{len(cases):,}", errors, share(sum(map(bool, found.values())), len(cases))]


def _found(
    folder: Path, cases: Sequence[Case], errors: str, predicted: bool
) -> tuple[dict[str, list[Event]], float]:
    rng = random.Random(20)
    contigs = (Record(c.name, _sequenced(c.contig, *ERRORS[errors], rng)) for c in cases)
    inputs = {"reference": REFERENCE, "contigs": folder / "contigs.fa"}
    write_fasta(inputs["contigs"], contigs)
    if predicted:
        inputs["candidates"] = folder / "calls.bed"
        inputs["candidates"].write_text("".join(_prediction(c, rng) for c in cases))
    rows, seconds = run_stage(folder, **inputs)
    found: dict[str, list[Event]] = {c.name: [] for c in cases}
    for row in rows:
        if row["status"] == "resolved":
            found[row["contig"]].append(event_of(row))
    return found, seconds


def _sequenced(contig: str, rate: float, indels: float, rng: random.Random) -> str:
    """With errors, on a random strand."""

    def error(base: str) -> str:
        if rng.random() < indels:
            return rng.choice(["", base + rng.choice("ACGT")])
        return rng.choice([other for other in "ACGT" if other != base])

    contig = "".join(error(base) if rng.random() < rate else base for base in contig)
    return reverse_complement(contig) if rng.random() < 0.5 else contig


def _prediction(case: Case, rng: random.Random) -> str:
    event = case.event
    start, end = sorted(place + rng.randint(-SHIFT, SHIFT) for place in (event.start, event.end))
    if event.type is EventType.INSERTION:
        start = end = rng.choice((start, end))
    return f"20\t{start}\t{end}\t{case.name}\t{event.type}\n"
