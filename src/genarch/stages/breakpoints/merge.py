"""Joins the batches: left-aligns each event, groups its contigs, and writes the results."""

import heapq
import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from genarch.age.events import Event, EventType, agreement, left_aligned
from genarch.age.support import Sighting, group_sightings
from genarch.formats.sequences import iter_sequences
from genarch.formats.tables import write_named
from genarch.formats.text import PathLike, read_text, writing
from genarch.formats.variants import Field, Variant, replacement, symbolic, write_vcf
from genarch.sequence.dna import reverse_complement
from genarch.stages.breakpoints.tasks import SUMMARY, Outcome, read_outcomes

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
CONTEXT = 30
LONGEST_SPELLED_DELETION = 100_000
FIELDS = [
    Field("SVTYPE", "1", "String", "DEL, INS, DUP, INV, or CPX for a balanced replacement"),
    Field("SVLEN", "1", "Integer", "ALT less REF length; for DUP and INV, the segment's length"),
    Field("END", "1", "Integer", "Last reference base of the event"),
    Field("HOMLEN", "1", "Integer", "Bases that the event can slide right with the same result"),
    Field("HOMSEQ", "1", "String", "The bases that it can slide over"),
    Field("CIPOS", "2", "Integer", "Interval around POS that holds the breakpoint"),
    Field("CIEND", "2", "Integer", "Interval around END that holds the breakpoint"),
    Field("SVINSSEQ", "1", "String", "Bases inserted at the junction"),
    Field("IMPRECISE", "0", "Flag", "Only noisy reads show the event; CIPOS covers their starts"),
    Field("SUPPORT", "1", "Integer", "Contigs that show the event"),
    Field("CONTIGS", ".", "String", "Their names"),
    Field("CANDIDATE", ".", "String", "The approximate calls that they belong to"),
    Field("CONFIRMED", "0", "Flag", "80% reciprocal overlap with a candidate, or within 50 bp"),
]
FILTERS = {"LowSupport": "A single noisy read shows the event"}


def merge(reference: PathLike, plan: Path, batches: Sequence[PathLike], folder: Path) -> None:
    rows, by_chrom = [], defaultdict(list)
    for outcome in _in_order(batches):
        candidate = next((c.name for c in outcome.candidates if c.name == outcome.contig), None)
        identity = {"contig": outcome.contig, "status": outcome.status, "chrom": outcome.chrom}
        rows.append(identity | {"candidate": candidate} | outcome.details)
        by_chrom[outcome.chrom].append((outcome._replace(text=""), rows[-1]))
    lengths = {}
    records: list[tuple[Cells, Variant]] = []
    for chrom, letters, _ in iter_sequences(reference):
        lengths[chrom], sequence = len(letters), letters.upper().replace("U", "T")
        for best, members in _events(by_chrom[chrom], sequence):
            for row in members:
                row["event"] = f"sv{len(records) + 1}"
            records.append(_record(best, members, sequence))
    write_named(folder / "breakpoints.tsv", CONTIG_COLUMNS, rows)
    write_named(folder / "events.tsv", EVENT_COLUMNS, [cells for cells, _ in records])
    variants = (variant for _, variant in records)
    write_vcf(folder / "breakpoints.vcf.gz", variants, lengths, FIELDS, FILTERS)
    with writing(folder / "alignments.txt") as file:
        file.writelines(outcome.text for outcome in _in_order(batches))
    planned = json.loads(read_text(plan / "summary.json"))
    counts = {
        "statuses": dict(Counter(row["status"] for row in rows).most_common()),
        "resolved_contigs": len({row["contig"] for row in rows if "event" in row}),
        "confirmed": len({row["candidate"] for row in rows if row.get("confirmed") == "yes"}),
    }
    SUMMARY.write(folder / "summary.json", planned | counts)


def _in_order(batches: Sequence[PathLike]) -> Iterator[Outcome]:
    return heapq.merge(*map(read_outcomes, batches), key=lambda outcome: outcome.number)


def _events(
    outcomes: list[tuple[Outcome, Cells]], sequence: str
) -> Iterator[tuple[Sighting, list[Cells]]]:
    """Completes the rows on one sequence, and gives each event's best sighting and its rows."""
    rows, sightings = [], []
    for outcome, row in outcomes:
        if outcome.event:
            event = left_aligned(outcome.event, sequence)
            row.update(type=event.type, start=event.start, end=event.end, length=event.length)
            row.update(inserted=event.inserted, homology=len(event.homology))
            row.update(_confirmation(event, outcome))
            own = outcome.contig if row["candidate"] == outcome.contig else ""
            rows.append(row)
            sightings.append(Sighting(event, outcome.error_rate, outcome.is_noisy, own))
    for group in group_sightings(sightings):
        yield sightings[group[0]], [rows[n] for n in group]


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
    variant = _variant(event, first["chrom"], sequence)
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
    ends = event.start, event.end
    before_start, before_end = (sequence[max(0, at - CONTEXT) : at] for at in ends)
    after_start, after_end = (sequence[at : at + CONTEXT] for at in ends)
    if event.type is EventType.DUPLICATION:
        return before_end, after_start
    if event.inserted_at_end:
        return reverse_complement(after_start), after_end
    return before_start, after_end if event.is_replacement else reverse_complement(before_end)


def _variant(event: Event, chrom: str, sequence: str) -> Variant:
    """With the standard keys, for an event that is left-aligned on `sequence`."""
    if event.is_replacement and event.end - event.start <= LONGEST_SPELLED_DELETION:
        variant = replacement(chrom, sequence, event.start, event.end, event.inserted)
        end = variant.position + len(variant.ref) - 1
    else:
        variant, end = symbolic(chrom, sequence, event.start, event.type), event.end
    slide = len(event.homology)
    info = {
        "SVTYPE": event.type,
        "SVLEN": event.length,
        "END": end,
        "HOMLEN": slide,
        "HOMSEQ": event.homology,
        "CIPOS": (0, slide),
        "CIEND": (-slide, 0) if event.type is EventType.INVERSION else (0, slide),
        "SVINSSEQ": event.inserted,
    }
    return variant._replace(info=info)
