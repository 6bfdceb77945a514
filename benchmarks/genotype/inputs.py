"""HG00096 from each kind of file, and among reads from a whole chromosome."""

import gzip
import os
import shutil
from itertools import islice
from pathlib import Path

import pysam

from benchmarks.genotype.people import HG00096, call, kir, place
from benchmarks.measure import DATA, print_table, run_art, run_measured, timed
from genarch.config.samples import Lane
from genarch.formats.sequences import Record, write_fasta
from genarch.sage.doubts import call_doubts
from genarch.sequence.dna import decode
from genarch.stages.genotype.jobs import ReadSource
from genarch.stages.genotype.recruiting import recruit
from genarch.stages.genotype.settings import Cleaning

BACKGROUND_DEPTH = float(os.environ.get("BACKGROUND_DEPTH", 30))


def real_inputs(scratch: Path) -> None:
    locus = kir()
    aligned = _aligned_lanes(scratch)
    background = _background(scratch)
    sources = {
        "FASTQ": ([HG00096], []),
        **{name: ([lane], []) for name, lane in aligned.items()},
        "CRAM, by `regions`": ([aligned["CRAM"]], ["19"]),
        f"FASTQ, with chr20 at {BACKGROUND_DEPTH:g}x": ([HG00096, background], []),
    }
    rows = []
    for name, (lanes, regions) in sources.items():
        placed = place(locus, lanes, regions=tuple(regions))
        result, reads = call(placed), placed.recruited.reads
        names = " / ".join(locus.panel.names[haplotype] for haplotype in result.haplotypes)
        counts = f"{len(reads):,}", f"{len(result.model.fragments):,}"
        rows.append([name, *counts, names, ", ".join(call_doubts(result))])
    print_table(
        "HG00096 from each input", ["input", "recruited", "scored", "call", "warnings"], rows
    )

    bam = _unaligned_bam(background, scratch)
    paths = HG00096.files + background.files
    rows = [
        ["gzip FASTQ", timed(lambda: _read_fastq(paths))[1], _recruiting(HG00096, background)],
        ["BAM", timed(lambda: _read_bam(bam))[1], _recruiting(Lane(alignments=bam))],
    ]
    print_table(
        "Recruitment from chr20",
        ["file", "reading each sequence with pysam, CPU s", "recruiting", "ratio"],
        ([name, f"{read:.1f}", f"{ours:.1f}", f"{ours / read:.2f}"] for name, read, ours in rows),
    )


def _recruiting(*lanes: Lane) -> float:
    return timed(lambda: recruit({"": kir().panel}, ReadSource(lanes), (), Cleaning()))[1]


def _aligned_lanes(scratch: Path) -> dict[str, Lane]:
    """Mapped to a haplotype of another structure, as to a reference genome."""
    reference = str(scratch / "reference.fa")
    write_fasta(reference, [Record("chr19", decode(kir().panel.sequences[0]))])
    run_measured(["bowtie2-build", reference, "reference"], scratch)
    mates = ["-1", HG00096.fq1, "-2", HG00096.fq2]
    run_measured(["bowtie2", "--very-fast", "-x", "reference", *mates, "-S", "reads.sam"], scratch)
    lanes = {}
    for kind in ("BAM", "CRAM"):
        path = str(scratch / f"reads.{kind.lower()}")
        pysam.sort("--reference", reference, "-o", path, str(scratch / "reads.sam"))
        pysam.index(path)
        lanes[kind] = Lane(alignments=path, reference=reference)
    return lanes


def _background(scratch: Path) -> Lane:
    with (
        gzip.open(DATA / "sv" / "GRCh37_chr20.fa.gz") as packed,
        (scratch / "20.fa").open("wb") as plain,
    ):
        shutil.copyfileobj(packed, plain)
    mates = run_art(scratch / "20.fa", scratch / "chr20_", BACKGROUND_DEPTH, 1)
    run_measured(["gzip", "-1", *mates])
    return Lane(*(f"{mate}.gz" for mate in mates))


def _unaligned_bam(lane: Lane, scratch: Path) -> str:
    """The first 500,000 pairs."""
    for column, path in zip(("fq1", "fq2"), lane.files, strict=True):
        with gzip.open(path) as packed:
            (scratch / column).write_bytes(b"".join(islice(packed, 2_000_000)))
    run_measured(
        [
            "samtools",
            "import",
            "-1",
            "fq1",
            "-2",
            "fq2",
            "-O",
            "bam,level=1",
            "-o",
            "unaligned.bam",
        ],
        scratch,
    )
    return str(scratch / "unaligned.bam")


def _read_fastq(paths: list[str]) -> int:
    return sum(
        len(read.sequence) for path in paths for read in pysam.FastxFile(path, persist=False)
    )


def _read_bam(path: str) -> int:
    with pysam.AlignmentFile(path, check_sq=False) as file:
        return sum(len(read.query_sequence) for read in file.fetch(until_eof=True))
