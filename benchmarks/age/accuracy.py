"""How often the stage finds a known event. Every contig counts, resolved or not."""

import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain
from pathlib import Path

from benchmarks.age.cases import (
    FLANK,
    Case,
    chromosome,
    event_of,
    real_cases,
    reference_copy,
    run_stage,
    share,
    simulated_cases,
)
from benchmarks.measure import print_table
from genarch.age.events import Event, EventType
from genarch.formats.sequences import Record, write_fasta
from genarch.sequence.dna import reverse_complement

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
    _tables(folder, "Real chr20 deletions and insertions", {"DEL and INS": real_cases()})


def rearrangements(folder: Path) -> None:
    kinds = EventType.INVERSION, EventType.DUPLICATION
    sets = {str(kind): simulated_cases(kind, SIMULATED) for kind in kinds}
    _tables(folder, "Simulated chr20 inversions and duplications", sets)


def _tables(folder: Path, title: str, sets: Mapping[str, Sequence[Case]]) -> None:
    print_table(title, COLUMNS, _rows(folder, sets))
    reference = chromosome()
    unchanged = [
        case._replace(contig=reference[case.event.start - FLANK : case.event.start + FLANK])
        for case in chain(*sets.values())
    ]
    rows = (_false_calls(folder, unchanged, errors) for errors in ("none", "1%, a fifth indels"))
    print_table("Reference contigs at the same candidates", ["contigs", "errors", "calls"], rows)


def _rows(folder: Path, sets: Mapping[str, Sequence[Case]]) -> Iterator[list[object]]:
    runs: list[tuple[str, bool, str, Judge]] = [
        ("none", True, "exact allele", rebuilds_allele),
        ("none", False, "exact allele", rebuilds_allele),
        ("1% substitutions", True, "within homology", within_homology_and_size),
        ("1%, a fifth indels", True, "within homology", within_homology),
    ]
    for number, (errors, predicted, test, judge) in enumerate(runs):
        found, seconds = _found(folder / str(number), [*chain(*sets.values())], errors, predicted)
        for label, cases in sets.items():
            called = [case for case in cases if found[case.name]]
            right = sum(all(judge(e, case.event) for e in found[case.name]) for case in called)
            yield [
                f"{len(cases):,} {label}",
                errors,
                f"±{SHIFT} bp" if predicted else "none",
                test,
                share(right, len(cases)),
                len(called) - right,
                len(cases) - len(called),
                f"{1000 * seconds / len(found):.1f}",
            ]


def _false_calls(folder: Path, cases: Sequence[Case], errors: str) -> list[object]:
    found, _ = _found(folder / "unchanged", cases, errors, predicted=True)
    calls = sum(map(bool, found.values()))
    return [f"{len(cases):,}", errors, f"{calls} ({calls / len(cases):.2%})"]


def _found(
    folder: Path, cases: Sequence[Case], errors: str, predicted: bool
) -> tuple[dict[str, list[Event]], float]:
    rng = random.Random(20)
    contigs = (Record(c.name, _sequenced(c.contig, *ERRORS[errors], rng)) for c in cases)
    inputs = {"reference": reference_copy(folder.parent), "contigs": folder / "contigs.fa"}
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
