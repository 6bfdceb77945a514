"""A diploid genome, and libraries of reads from it."""

from collections.abc import Sequence
from dataclasses import fields

import numpy as np

from genarch.config.completion import Settings
from genarch.formats.reads import write_fastq
from genarch.formats.sequences import Record, iter_sequences, read_sequences, write_fasta
from genarch.formats.tables import write_table
from genarch.formats.text import PathLike
from genarch.scaffold.libraries import DEFAULT_SD_SHARE
from genarch.sequence.dna import COMPLEMENT, encode
from genarch.sequence.reads import Ragged, Reads
from genarch.simulate.errors import illumina_errors
from genarch.simulate.reads import Library, simulate_reads
from genarch.simulate.variants import VariantRates, apply_variants, draw_variants


def simulate_diploid(
    settings: Settings, haplotypes: Sequence[PathLike], variants_file: PathLike
) -> None:
    """Records get the prefix A_ or B_, which reads inherit as the mark of their origin."""
    first = [Record(name, bases.upper()) for name, bases, _ in iter_sequences(settings["genome"])]
    rows = []
    if "second_haplotype" in settings:
        second = read_sequences(settings["second_haplotype"])
    else:
        rates = VariantRates(**{each.name: settings[each.name] for each in fields(VariantRates)})
        random, second = np.random.default_rng(settings["seed"]), []
        for name, sequence, _ in first:
            variants = draw_variants(sequence, rates, random)
            second.append(Record(name, apply_variants(sequence, variants)))
            rows += [(f"A_{name}", *variant) for variant in variants]
    for path, prefix, records in zip(haplotypes, "AB", (first, second), strict=True):
        write_fasta(path, (Record(f"{prefix}_{r.name}", r.sequence.upper()) for r in records))
    write_table(variants_file, ["chrom", "start", "end", "replacement", "type"], rows)


def simulate_library(
    settings: Settings, haplotypes: Sequence[PathLike], fq1: PathLike, fq2: PathLike
) -> None:
    length, insert = settings["read_length"], settings["insert_size"]
    library = Library(
        coverage=settings["coverage"] / 2,
        read_length=length,
        insert_mean=insert,
        insert_sd=settings.get("insert_sd", DEFAULT_SD_SHARE * insert),
        errors=illumina_errors() if settings["errors"] else None,
    )
    sequences = [(r.name, encode(r.sequence)) for path in haplotypes for r in iter_sequences(path)]
    batches = simulate_reads(sequences, library, [settings["seed"], *settings["name"].encode()])
    write_fastq(map(_face_apart, batches) if settings["is_mate_pair"] else batches, fq1, fq2)


def _face_apart(reads: Reads) -> Reads:
    rows, offsets = len(reads.bases), reads.bases.offsets
    bases, qualities = (
        each.data.reshape(rows, -1)[:, ::-1].ravel() for each in (reads.bases, reads.qualities)
    )
    return Reads(reads.names, Ragged(COMPLEMENT[bases], offsets), Ragged(qualities, offsets))
