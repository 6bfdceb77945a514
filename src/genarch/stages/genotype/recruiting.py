"""One pass over a sample's reads, which keeps those of each of its loci."""

import logging
import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from genarch.config.samples import Lane
from genarch.formats.reads import iter_fastq
from genarch.formats.tally import Tally
from genarch.formats.text import PathLike
from genarch.panel.index import Panel
from genarch.recruit.bait import Bait, panel_kmers
from genarch.recruit.catch import Catch, Recruited
from genarch.sequence.reads import Reads
from genarch.stages.genotype.archives import read_panel, write_recruited
from genarch.stages.genotype.jobs import ReadSource, Recruiting
from genarch.stages.genotype.recruiting_account import recruiting_account
from genarch.stages.genotype.settings import Cleaning
from genarch.stages.genotype.summary import described
from genarch.stages.panels.paralog_file import read_paralogs

_SECONDS_BETWEEN_PROGRESS = 30

log = logging.getLogger(__name__)


def recruit_sample(
    job: Recruiting, indexes: Sequence[PathLike], paralogs: Sequence[PathLike], output: PathLike
) -> None:
    """With `regions`, the places of the loci's paralogs are read too."""
    panels = dict(zip(job.loci, map(read_panel, indexes), strict=True))
    spans = tuple(paralog.span for path in paralogs for paralog in read_paralogs(path))
    source = replace(job.source, extra_spans=spans)
    write_recruited(output, recruit(panels, source, job.exclude, job.cleaning))


def recruit(
    panels: Mapping[str, Panel], source: ReadSource, exclude: Sequence[str], cleaning: Cleaning
) -> dict[str, Recruited]:
    catches = {
        locus: Catch(
            Bait.of(panel_kmers(panel, panel.without(exclude) + panel.paralog_paths)),
            int(
                cleaning.max_depth * (np.median(panel.sequences.lengths) + len(panel.paralogs.data))
            ),
        )
        for locus, panel in panels.items()
    }
    tally = Tally()
    for reads in baited_reads(source, Bait.union([c.bait for c in catches.values()]), tally):
        for catch in catches.values():
            catch.offer(reads)
    by_locus = {}
    for locus, catch in catches.items():
        kept = catch.cleaned(panels[locus].read_length, cleaning.keep_duplicates)
        names = set(kept.reads.names.as_bytes())
        own = replace(tally, clues=[c for c in tally.clues if c.fragment.encode() in names])
        by_locus[locus] = replace(kept, tally=own)
        log.info("%s: %s", locus, described(recruiting_account(kept, own)))
        log.info("%s: %d fragments were cut at their adapters", locus, kept.trimmed)
    return by_locus


def baited_reads(source: ReadSource, bait: Bait, tally: Tally | None = None) -> Iterator[Reads]:
    """Batches of the fragments that take the bait, from FASTQ or aligned lanes."""
    tally = tally or Tally()
    for lane in source.lanes:
        path, before, last_report = lane.files[0], tally.read, time.monotonic()
        for reads in _batches(lane, source, bait, tally):
            if len(taken := np.flatnonzero(bait.takes(reads))):
                yield reads.take(taken)
            if time.monotonic() - last_report > _SECONDS_BETWEEN_PROGRESS:
                log.info("%s: %s reads so far", path, f"{tally.read - before:,}")
                last_report = time.monotonic()
        log.info("%s: %s reads in all", path, f"{tally.read - before:,}")


def _batches(lane: Lane, source: ReadSource, bait: Bait, tally: Tally) -> Iterator[Reads]:
    if lane.fq1:
        return iter_fastq(lane.fq1, lane.fq2, tally)
    from genarch.formats.aligned_reads import AlignedLane, iter_aligned_reads

    aligned = AlignedLane(
        lane.files[0], lane.reference, source.sample, source.regions, source.extra_spans
    )
    return iter_aligned_reads(aligned, bait, tally)
