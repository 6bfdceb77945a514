"""Reads for the sample sheet's `simulate` rows, and the error profile that they may use."""

import zlib
from collections.abc import Iterator, Sequence
from dataclasses import replace

from genarch.config.settings import only
from genarch.formats.reads import write_fastq
from genarch.formats.sequences import iter_sequences
from genarch.formats.text import PathLike
from genarch.sequence.dna import encode
from genarch.sequence.reads import Reads
from genarch.simulate.errors import illumina_errors
from genarch.simulate.reads import Library, simulate_reads
from genarch.simulate.settings import ReadShape
from genarch.stages.genotype.error_profiles import read_error_model
from genarch.stages.genotype.jobs import Simulating


def simulate_sample(
    job: Simulating, panels: Sequence[PathLike], profile: PathLike | None, fastq: PathLike
) -> None:
    built_in = illumina_errors() if job.library.errors == "illumina" else None
    errors = read_error_model(profile) if profile else built_in
    library = Library(**vars(only(ReadShape, job.library)), errors=errors)
    write_fastq(_batches(job, panels, library), fastq)


def _batches(job: Simulating, panels: Sequence[PathLike], library: Library) -> Iterator[Reads]:
    """At each locus, the named haplotypes share the sample's coverage."""
    wanted = job.haplotypes
    for number, panel in enumerate(panels):
        found = {r.name: encode(r.sequence) for r in iter_sequences(panel) if r.name in wanted}
        if copies := [(name, found[name]) for name in wanted if name in found]:
            shared_out = replace(library, coverage=job.library.coverage / len(copies))
            seed = [job.seed, zlib.crc32(job.sample.encode()), number]
            yield from simulate_reads(copies, shared_out, seed)
