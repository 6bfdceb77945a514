"""Reads for the sample sheet's `simulate` rows, and the error profile that they may use."""

import zlib
from collections.abc import Iterator, Sequence
from dataclasses import replace

from genarch.config.completion import Settings
from genarch.formats.reads import write_fastq
from genarch.formats.sequences import iter_sequences
from genarch.formats.text import PathLike
from genarch.sequence.dna import encode
from genarch.sequence.reads import Reads
from genarch.simulate.errors import illumina_errors, learn_errors
from genarch.simulate.reads import Library, simulate_reads
from genarch.stages.genotype.error_profiles import (
    read_error_model,
    read_observed,
    write_error_model,
)


def learn_profile(alignments: PathLike, reference: PathLike | None, profile: PathLike) -> None:
    write_error_model(profile, learn_errors(read_observed(alignments, reference)))


def simulate_sample(
    panels: Sequence[PathLike], profile: PathLike | None, settings: Settings, fastq: PathLike
) -> None:
    built_in = illumina_errors() if settings["errors"] == "illumina" else None
    shape = {key: settings[key] for key in ("read_length", "insert_mean", "insert_sd", "paired")}
    library = Library(**shape, errors=read_error_model(profile) if profile else built_in)
    write_fastq(_batches(panels, library, settings), fastq)


def _batches(panels: Sequence[PathLike], library: Library, settings: Settings) -> Iterator[Reads]:
    """At each locus, the named haplotypes share the sample's coverage."""
    wanted = settings["haplotypes"]
    for number, panel in enumerate(panels):
        found = {r.name: encode(r.sequence) for r in iter_sequences(panel) if r.name in wanted}
        if copies := [(name, found[name]) for name in wanted if name in found]:
            shared_out = replace(library, coverage=settings["coverage"] / len(copies))
            seed = [settings["seed"], zlib.crc32(settings["sample"].encode()), number]
            yield from simulate_reads(copies, shared_out, seed)
