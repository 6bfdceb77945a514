"""Real PacBio reads, located without candidates, and real assembled contigs."""

from collections import Counter
from pathlib import Path
from statistics import median

from benchmarks.age.cases import event_of, run_stage, share
from benchmarks.measure import DATA, print_table
from genarch.age.events import Event, EventType, Prediction, agreement
from genarch.formats.sequences import read_sequences, write_fasta
from genarch.formats.tables import Row, read_table

NEAR = 1000
SIZE_RATIO = 0.7


def pacbio(folder: Path) -> None:
    source = DATA / "sv" / "hg002_pacbio"
    truths = {row["window"]: row for row in read_table(source / "windows.tsv", ["window"])}
    windows = (
        record for record in read_sequences(source / "alleles.fa.gz") if record.name in truths
    )
    write_fasta(folder / "windows.fa", windows)
    rows, seconds = run_stage(
        folder, reference=folder / "windows.fa", contigs=source / "pacbio_clr.fq.gz"
    )
    events = read_table(folder / "events.tsv", ["event"])
    passing = [event for event in events if event["filter"] == "PASS"]
    matches = {
        e["chrom"]: e
        for e in sorted(passing, key=lambda e: e.integer("support"))
        if _is_like(e, truths[e["chrom"]])
    }
    errors = [
        abs(e.integer("length") - truths[name].integer("svlen")) for name, e in matches.items()
    ]
    confirmed = sum(
        agreement(event_of(e), _prediction(truths[name])).confirmed for name, e in matches.items()
    )
    figures = {
        "reads": len({row["contig"] for row in rows}),
        "reads with an event": len({row["contig"] for row in rows if row["event"]}),
        "GIAB events with a PASS record of their type, within 1 kb and 70% of their size": share(
            len(matches), len(truths)
        ),
        "of those, confirmed by the paper's rule": confirmed,
        "reads in each, median": median(e.integer("support") for e in matches.values()),
        "size error in bases, median and largest": f"{median(errors):g}, {max(errors)}",
        "other PASS records": len(passing) - len(matches),
        "LowSupport records": len(events) - len(passing),
        "seconds to align": f"{seconds:.0f}",
    }
    print_table("HG002 PacBio CLR reads", ["measure", "value"], figures.items())


def _prediction(truth: Row) -> Prediction:
    start = truth.integer("vcf_pos_in_window_1based")
    return Prediction(start, start + max(0, -truth.integer("svlen")), EventType(truth["svtype"]))


def _is_like(event: Row, truth: Row) -> bool:
    sizes = sorted((abs(event.integer("length")), abs(truth.integer("svlen"))))
    is_near = abs(event.integer("start") - _prediction(truth).start) <= NEAR
    return event["type"] == truth["svtype"] and is_near and sizes[0] >= SIZE_RATIO * sizes[1]


def mhc(folder: Path) -> None:
    """Each contig is named for minimap2's call in its own window."""
    source = DATA / "sv" / "mhc_contigs"
    calls = {row["id"]: row for row in read_table(source / "events.tsv", ["id"])}
    lengths = {name: len(bases) for name, bases, _ in read_sequences(source / "ref_windows.fa.gz")}
    with (folder / "calls.bed").open("w") as file:
        for name, call in calls.items():
            span = call.integer("ref_end0") - call.integer("ref_start0")
            start = (lengths[name] - span) // 2
            file.write(f"{name}\t{start}\t{start + span}\t{name}\t{call['svtype']}\n")
    inputs = {"reference": source / "ref_windows.fa.gz", "contigs": source / "contigs.fa.gz"}
    rows, _ = run_stage(folder, candidates=folder / "calls.bed", **inputs)
    resolved = [row for row in rows if row["status"] == "resolved"]
    events: list[Event] = list(map(event_of, resolved))
    reasons = Counter(row["status"] for row in rows if row["status"] != "resolved")
    figures = {
        "contigs resolved": share(len(resolved), len(rows)),
        "not resolved": ", ".join(f"{n} {reason}" for reason, n in reasons.items()) or "none",
        "confirm minimap2's call": sum(row["confirmed"] == "yes" for row in resolved),
        "same length as minimap2's call": sum(
            r["length"] == calls[r["contig"]]["svlen"] for r in resolved
        ),
        "both delete and insert bases": sum(e.start < e.end and bool(e.inserted) for e in events),
        "homology in bases, median": median(len(event.homology) for event in events),
    }
    print_table("HG002 MHC contigs", ["measure", "value"], figures.items())
