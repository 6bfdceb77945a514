"""One pass over a sample's reads, which keeps those of each of its loci."""

import logging
import time
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from genarch.config.samples import Lane
from genarch.formats.reads import iter_fastq
from genarch.formats.text import PathLike
from genarch.panel.index import Panel
from genarch.recruit.bait import Bait, panel_kmers
from genarch.recruit.catch import Catch, Recruited
from genarch.sequence.reads import Reads
from genarch.stages.genotype.archives import read_panel, write_recruited
from genarch.stages.genotype.jobs import ReadSource, Recruiting
from genarch.stages.genotype.settings import Cleaning

_SECONDS_BETWEEN_PROGRESS = 30

log = logging.getLogger(__name__)


def recruit_sample(job: Recruiting, indexes: Sequence[PathLike], output: PathLike) -> None:
    panels = dict(zip(job.loci, map(read_panel, indexes), strict=True))
    write_recruited(output, recruit(panels, job.source, job.exclude, job.cleaning))


def recruit(
    panels: Mapping[str, Panel], source: ReadSource, exclude: Sequence[str], cleaning: Cleaning
) -> dict[str, Recruited]:
    catches = {
        locus: Catch(
            Bait.of(panel_kmers(panel, panel.without(exclude))),
            int(cleaning.max_depth * np.median(panel.sequences.lengths)),
        )
        for locus, panel in panels.items()
    }
    for reads in baited_reads(source, Bait.union([c.bait for c in catches.values()])):
        for catch in catches.values():
            catch.offer(reads)
    by_locus = {}
    for locus, catch in catches.items():
        by_locus[locus] = kept = catch.cleaned(panels[locus].read_length, cleaning.keep_duplicates)
        log.info(
            "%s: caught %d fragments and kept %d; %d duplicates dropped, %d adapters trimmed",
            *(locus, kept.caught, len(kept.reads), kept.duplicates, kept.trimmed),
        )
    return by_locus


def baited_reads(source: ReadSource, bait: Bait) -> Iterator[Reads]:
    """Batches of the fragments that take the bait, from FASTQ or aligned lanes."""
    for lane in source.lanes:
        path = lane.files[0]
        total, last_report = 0, time.monotonic()
        for count, reads in _batches(lane, source.regions, bait):
            yield reads.take(np.flatnonzero(bait.takes(reads)))
            total += count
            if time.monotonic() - last_report > _SECONDS_BETWEEN_PROGRESS:
                log.info("%s: %s reads so far", path, f"{total:,}")
                last_report = time.monotonic()
        log.info("%s: %s reads in all", path, f"{total:,}")


def _batches(lane: Lane, regions: Sequence[str], bait: Bait) -> Iterator[tuple[int, Reads]]:
    if lane.fq1:
        for reads in iter_fastq(lane.fq1, lane.fq2):
            yield len(reads) + int(reads.is_paired.sum()), reads
    else:
        from genarch.formats.aligned_reads import iter_aligned_reads

        yield from iter_aligned_reads(lane.files[0], lane.reference, regions, bait.may_take)
