"""Joins the batches: left-aligns each event, groups its contigs, and writes the results."""

import heapq
import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from genarch.age.events import Event, EventType, agreement, left_aligned
from genarch.age.support import Sighting, group_sightings
from genarch.formats.sequences import iter_sequences
from genarch.formats.tables import write_table
from genarch.formats.text import PathLike, read_text, writing
from genarch.formats.variants import Field, Variant, write_vcf
from genarch.sequence.dna import reverse_complement
from genarch.stages.breakpoints.records import EVENT_FIELDS, event_variant
from genarch.stages.breakpoints.tasks import Outcome, read_outcomes

Cells = dict[str, Any]

_PREDICTION = ["candidate", "confirmed", "start_shift", "end_shift"]
CONTIG_COLUMNS = [
    *("contig", "status", "type", "chrom", "start", "end", "inserted", "homology"),
    *("length", "event", *_PREDICTION, "strand", "contig_start", "contig_end"),
    *("left_flank", "right_flank", "gain", "error_rate"),
]
EVENT_COLUMNS = [
    *("event", "type", "chrom", "start", "end", "length", "homology", "inserted_length"),
    *("support", "filter", "precise", *_PREDICTION, "before", "inserted", "after"),
]
FIELDS = [
    *EVENT_FIELDS,
    Field("IMPRECISE", "0", "Flag", "Only noisy reads show the event; CIPOS covers their starts"),
    Field("SUPPORT", "1", "Integer", "Contigs that show the event"),
    Field("CONTIGS", ".", "String", "Their names"),
    Field("CANDIDATE", ".", "String", "The approximate calls that they belong to"),
    Field("CONFIRMED", "0", "Flag", "80% reciprocal overlap with a candidate, or within 50 bp"),
]
FILTERS = {"LowSupport": "A single noisy read shows the event"}
CONTEXT = 30


@dataclass
class _Results:
    rows: dict[int, Cells]
    events: list[Cells] = field(default_factory=list)
    variants: list[Variant] = field(default_factory=list)


def merge(reference: PathLike, plan: Path, batches: Sequence[PathLike], folder: Path) -> None:
    outcomes = [outcome._replace(text="") for outcome in _in_order(batches)]
    results = _Results({outcome.number: _row(outcome) for outcome in outcomes})
    by_chrom, lengths = defaultdict(list), {}
    for outcome in outcomes:
        by_chrom[outcome.chrom].append(outcome)
    for chrom, sequence, _ in iter_sequences(reference):
        lengths[chrom] = len(sequence)
        _add_events(results, by_chrom[chrom], sequence.upper().replace("U", "T"))
    _write(folder / "breakpoints.tsv", CONTIG_COLUMNS, list(results.rows.values()))
    _write(folder / "events.tsv", EVENT_COLUMNS, results.events)
    write_vcf(folder / "breakpoints.vcf.gz", results.variants, lengths, FIELDS, FILTERS)
    with writing(folder / "alignments.txt") as file:
        file.writelines(outcome.text for outcome in _in_order(batches))
    summary = json.loads(read_text(plan / "summary.json")) | _counts(results)
    with writing(folder / "summary.json") as file:
        json.dump({"format": 1, **summary}, file, indent=1)


def _in_order(batches: Sequence[PathLike]) -> Iterator[Outcome]:
    return heapq.merge(*map(read_outcomes, batches), key=lambda outcome: outcome.number)


def _row(outcome: Outcome) -> Cells:
    candidate = next((c.name for c in outcome.candidates if c.name == outcome.contig), None)
    identity = {"contig": outcome.contig, "status": outcome.status, "chrom": outcome.chrom}
    return identity | {"candidate": candidate} | outcome.details


def _add_events(results: _Results, outcomes: list[Outcome], sequence: str) -> None:
    rows, sightings = [], []
    for outcome in outcomes:
        if outcome.event:
            event, row = left_aligned(outcome.event, sequence), results.rows[outcome.number]
            row |= _event_cells(event) | _confirmation(event, outcome)
            own = outcome.contig if row["candidate"] == outcome.contig else ""
            rows.append(row)
            sightings.append(Sighting(event, outcome.error_rate, outcome.is_noisy, own))
    for group in group_sightings(sightings):
        name = f"sv{len(results.events) + 1}"
        for n in group:
            rows[n]["event"] = name
        members = [rows[n] for n in group]
        cells, variant = _record(sightings[group[0]], members, sequence)
        results.events.append(cells)
        results.variants.append(variant)


def _event_cells(event: Event) -> Cells:
    place = {"type": str(event.type), "start": event.start, "end": event.end}
    return place | {
        "inserted": event.inserted,
        "homology": len(event.homology),
        "length": event.length,
    }


def _confirmation(event: Event, outcome: Outcome) -> Cells:
    """Against the candidate that agrees best."""
    options = [(agreement(event, c.prediction()), c.name) for c in outcome.candidates]
    if not options:
        return {}
    best, name = min(
        options, key=lambda o: (not o[0].confirmed, abs(o[0].start_shift) + abs(o[0].end_shift))
    )
    shifts = {"start_shift": best.start_shift, "end_shift": best.end_shift}
    return {"candidate": name, "confirmed": "yes" if best.confirmed else "no"} | shifts


def _record(best: Sighting, members: list[Cells], sequence: str) -> tuple[Cells, Variant]:
    event, first = best.event, members[0]
    contigs = sorted({row["contig"] for row in members})
    verdict = "LowSupport" if best.is_noisy and len(contigs) == 1 else "PASS"
    variant = event_variant(event, first["chrom"], sequence)
    info = {
        **variant.info,
        "IMPRECISE": best.is_noisy,
        "SUPPORT": len(contigs),
        "CONTIGS": contigs,
        "CANDIDATE": sorted({row["candidate"] for row in members} - {None}),
        "CONFIRMED": first.get("confirmed") == "yes",
    }
    if best.is_noisy:
        for key, column in (("CIPOS", "start"), ("CIEND", "end")):
            offsets = [row[column] - first[column] for row in members]
            info[key] = min(offsets), max(*offsets, len(event.homology))
    before, after = _junction_context(event, sequence)
    cells = first | {
        "inserted": event.inserted[:CONTEXT],
        "inserted_length": len(event.inserted),
        "support": len(contigs),
        "filter": verdict,
        "precise": "no" if best.is_noisy else "yes",
        "before": before,
        "after": after,
    }
    return cells, variant._replace(info=info, name=first["event"], filter=verdict)


def _junction_context(event: Event, sequence: str) -> tuple[str, str]:
    """The allele's bases on either side of the junction and its inserted bases."""
    start, end = event.start, event.end
    before_start, after_start = (
        sequence[max(0, start - CONTEXT) : start],
        sequence[start : start + CONTEXT],
    )
    before_end, after_end = sequence[max(0, end - CONTEXT) : end], sequence[end : end + CONTEXT]
    if event.type is EventType.DUPLICATION:
        return before_end, after_start
    if event.inserted_at_end:
        return reverse_complement(after_start), after_end
    return before_start, after_end if event.is_replacement else reverse_complement(before_end)


def _write(path: Path, columns: list[str], rows: list[Cells]) -> None:
    write_table(path, columns, ([row.get(column) for column in columns] for row in rows))


def _counts(results: _Results) -> Cells:
    rows = results.rows.values()
    return {
        "statuses": dict(Counter(row["status"] for row in rows).most_common()),
        "resolved_contigs": len({row["contig"] for row in rows if "event" in row}),
        "confirmed": len({row["candidate"] for row in rows if row.get("confirmed") == "yes"}),
    }
