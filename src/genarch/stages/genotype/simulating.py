"""Reads for the sample sheet's `simulate` rows, and the error profile that they may use."""

import zlib
from collections.abc import Sequence

from genarch.dna import encode
from genarch.formats.error_profiles import read_error_model, read_observed, write_error_model
from genarch.formats.reads import write_fastq
from genarch.formats.sequences import iter_sequences
from genarch.formats.text import PathLike
from genarch.simulate.errors import illumina_errors, learn_errors
from genarch.simulate.reads import Library, simulate_reads
from genarch.workflow.config import Settings


def learn_profile(alignments: PathLike, reference: PathLike | None, profile: PathLike) -> None:
    write_error_model(profile, learn_errors(read_observed(alignments, reference)))


def simulate_sample(
    panels: Sequence[PathLike], profile: PathLike | None, settings: Settings, fastq: PathLike
) -> None:
    """`coverage` is that of `ploidy` copies together, so each named haplotype gets its share."""
    wanted = settings["haplotypes"]
    records = [r for panel in panels for r in iter_sequences(panel) if r.name in wanted]
    built_in = illumina_errors() if settings["errors"] == "illumina" else None
    library = Library(
        coverage=settings["coverage"] / settings["ploidy"],
        read_length=settings["read_length"],
        insert_mean=settings["insert_mean"],
        insert_sd=settings["insert_sd"],
        paired=settings["paired"],
        errors=read_error_model(profile) if profile else built_in,
    )
    copies = [(r.name, encode(r.sequence)) for name in wanted for r in records if r.name == name]
    seed = [settings["seed"], zlib.crc32(settings["sample"].encode())]
    write_fastq(simulate_reads(copies, library, seed), fastq)
