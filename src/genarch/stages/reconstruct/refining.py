"""One sample's reconstruction at one locus, from its call to its folder of results."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from genarch.formats.sequences import read_sequences
from genarch.formats.tables import read_table
from genarch.reconstruct.borrowed import on_records
from genarch.reconstruct.evidence import Evidence
from genarch.reconstruct.refine import Reconstruction, reconstruct
from genarch.sage.foreign import measure
from genarch.stages.genotype.diagnosis import FAULTS
from genarch.stages.genotype.placed import Placed
from genarch.stages.genotype.summary import CALL
from genarch.stages.reconstruct.files import Called, write_no_call, write_reconstruction
from genarch.stages.reconstruct.fishing import Fishing
from genarch.stages.reconstruct.jobs import Reconstructing


def reconstruct_sample(job: Reconstructing, placed: Placed, call: Path, folder: Path) -> None:
    """`call` is the folder of the sample's call."""
    summary = CALL.read(call / "call.json")
    doubts = dict.fromkeys(summary["warnings"], "") | summary.get("evidence", {})
    if summary["status"] != "called":
        write_no_call(folder, job.subject, doubts)
        return
    called = Called(
        haplotypes=[placed.locus.panel.names.index(name) for name in summary["haplotypes"]],
        records=[record.name for record in read_sequences(call / "haplotypes.fa")],
        genes=read_table(call / "genes.tsv", ["gene"]),
        doubts=doubts,
    )
    write_reconstruction(
        folder,
        refine_call(job, placed, called.haplotypes, is_faulty=bool(FAULTS & doubts.keys())),
        placed,
        called,
    )


def refine_call(
    job: Reconstructing, placed: Placed, haplotypes: Sequence[int], is_faulty: bool = False
) -> Reconstruction:
    """A call from faulty input is left as it is: its changes would only fit the fault."""
    # The user's own segments lie on the panel's haplotypes, and a draft soon differs from those.
    sample = replace(placed.sample(job.model.max_insert), own_segments={})
    reads = placed.recruited.reads
    evidence = Evidence.of(*measure(sample, reads, job.model), reads, haplotypes)
    evidence = replace(evidence, is_reliable=evidence.is_reliable and not is_faulty)
    passes, read_length = job.settings.max_read_passes, placed.locus.panel.read_length
    fishing = Fishing(job.source, placed.recruited, read_length, job.keep_duplicates, passes)
    return on_records(reconstruct(evidence, job.settings, fishing), sample.panel, haplotypes)
