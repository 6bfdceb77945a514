"""A diploid genome, and libraries of reads from it."""

from collections.abc import Sequence

import numpy as np

from genarch.formats.reads import write_fastq
from genarch.formats.sequences import Record, iter_sequences, read_sequences, write_fasta
from genarch.formats.tables import write_table
from genarch.formats.text import PathLike
from genarch.scaffold.libraries import DEFAULT_SD_SHARE
from genarch.sequence.dna import COMPLEMENT, encode
from genarch.sequence.reads import Ragged, Reads
from genarch.simulate.errors import illumina_errors
from genarch.simulate.reads import Library, simulate_reads
from genarch.simulate.variants import apply_variants, draw_variants
from genarch.stages.scaffold.jobs import DiploidJob, ReadsJob


def simulate_diploid(
    job: DiploidJob, haplotypes: Sequence[PathLike], variants_file: PathLike
) -> None:
    """Records get the prefix A_ or B_, which reads inherit as the mark of their origin."""
    first = [Record(name, bases.upper()) for name, bases, _ in iter_sequences(job.genome)]
    rows = []
    if job.second_haplotype:
        second = read_sequences(job.second_haplotype)
    else:
        random, second = np.random.default_rng(job.seed), []
        for name, sequence, _ in first:
            variants = draw_variants(sequence, job, random)
            second.append(Record(name, apply_variants(sequence, variants)))
            rows += [(f"A_{name}", *variant) for variant in variants]
    for path, prefix, records in zip(haplotypes, "AB", (first, second), strict=True):
        write_fasta(path, (Record(f"{prefix}_{r.name}", r.sequence.upper()) for r in records))
    write_table(variants_file, ["chrom", "start", "end", "replacement", "type"], rows)


def simulate_library(
    job: ReadsJob, haplotypes: Sequence[PathLike], fq1: PathLike, fq2: PathLike
) -> None:
    stated = job.library
    assert stated.coverage and stated.insert_size
    library = Library(
        coverage=stated.coverage / 2,
        read_length=stated.read_length,
        insert_mean=stated.insert_size,
        insert_sd=stated.insert_sd or DEFAULT_SD_SHARE * stated.insert_size,
        errors=illumina_errors() if stated.errors else None,
    )
    sequences = [(r.name, encode(r.sequence)) for path in haplotypes for r in iter_sequences(path)]
    batches = simulate_reads(sequences, library, [job.seed, *job.name.encode()])
    write_fastq(map(_face_apart, batches) if stated.orientation == "rf" else batches, fq1, fq2)


def _face_apart(reads: Reads) -> Reads:
    rows, offsets = len(reads.bases), reads.bases.offsets
    bases, qualities = (
        each.data.reshape(rows, -1)[:, ::-1].ravel() for each in (reads.bases, reads.qualities)
    )
    return Reads(reads.names, Ragged(COMPLEMENT[bases], offsets), Ragged(qualities, offsets))
