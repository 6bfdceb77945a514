"""The stage's contigs: the user's own, or unitigs assembled from the libraries."""

import logging
from dataclasses import replace

import numpy as np

from genarch.errors import InputError
from genarch.formats.depths import read_depths, stated_depth
from genarch.formats.gfa import is_gfa, read_gfa
from genarch.formats.sequences import Record, read_sequences, write_fasta
from genarch.formats.text import PathLike
from genarch.scaffold.contigs import Contigs, Overlap, detect_overlaps, n50
from genarch.scaffold.unitigs import assemble
from genarch.stages.scaffold.jobs import ContigsJob
from genarch.stages.scaffold.sources import iter_library
from genarch.stages.scaffold.stored import SUMMARY, write_contigs

MAX_CONTIGS = 10_000_000

log = logging.getLogger(__name__)


def make_contigs(job: ContigsJob, gfa: PathLike, fasta: PathLike, summary: PathLike) -> None:
    contigs, facts = (read_contigs(job.contigs), {}) if job.contigs else _assemble(job)
    if len(contigs) > MAX_CONTIGS:
        raise InputError(
            f"{job.contigs or gfa}: {len(contigs):,} contigs, over the limit of "
            f"{MAX_CONTIGS:,}. Scaffold one region or chromosome at a time."
        )
    if job.depths:
        depths = read_depths(job.depth_table, contigs.names) if job.depth_table else None
        contigs = replace(contigs, depths=depths)
    facts |= {"contigs": len(contigs), "bases": int(contigs.lengths.sum())}
    facts |= {"n50": n50(contigs.lengths), "overlaps": len(contigs.overlaps)}
    log.info("%s", facts)
    write_contigs(gfa, contigs)
    write_fasta(fasta, map(Record, contigs.names, contigs.sequences))
    SUMMARY.write(summary, facts)


def read_contigs(path: PathLike) -> Contigs:
    """A graph's own overlaps are used. Without any, they are looked for in the sequences."""
    records, edges = read_gfa(path) if is_gfa(path) else (read_sequences(path), [])
    sequences = [record.sequence.upper() for record in records]
    overlaps = [
        Overlap(source, target, -gap)
        for source, target, gap, _ in edges
        if -gap < min(len(sequences[source >> 1]), len(sequences[target >> 1]))
    ] or detect_overlaps(sequences)
    overlap = min((each.length for each in overlaps), default=0)
    depths = [stated_depth(record, overlap) for record in records]
    names = [record.name for record in records]
    return Contigs(names, sequences, overlaps, None if None in depths else np.array(depths))


def _assemble(job: ContigsJob) -> tuple[Contigs, dict[str, int]]:
    read_sets = [reads.bases for each in job.sources for reads in iter_library(each)]
    assembly = assemble(read_sets, job.k, job.min_count)
    if not len(assembly.contigs):
        raise InputError(
            f"{job.sources[0].fq1}: nothing could be assembled: no {assembly.k}-mer "
            f"occurs {assembly.min_count} or more times in the reads. Add reads, or lower `k` or "
            "`min_count`."
        )
    return assembly.contigs, {"k": assembly.k, "min_count": assembly.min_count}
