"""One pass over a sample's reads, which keeps those of each of its loci."""

import logging
import time
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from genarch.config.completion import Settings
from genarch.formats.reads import iter_fastq
from genarch.formats.text import PathLike
from genarch.panel.index import Panel
from genarch.recruit.bait import Bait, panel_kmers
from genarch.recruit.catch import Catch, Recruited
from genarch.sequence.reads import Reads
from genarch.stages.genotype.archives import read_panel, write_recruited

Lane = Mapping[str, str]

_SECONDS_BETWEEN_PROGRESS = 30

log = logging.getLogger(__name__)


def recruit_sample(
    indexes: Sequence[PathLike], simulated: PathLike | None, settings: Settings, output: PathLike
) -> None:
    panels = dict(zip(settings["loci"], map(read_panel, indexes), strict=True))
    lanes = settings["lanes"] + ([{"fq1": simulated}] if simulated else [])
    by_locus = recruit(
        panels,
        lanes,
        settings["regions"],
        settings["exclude"],
        settings["max_depth"],
        settings["keep_duplicates"],
    )
    write_recruited(output, by_locus)


def recruit(
    panels: Mapping[str, Panel],
    lanes: Sequence[Lane],
    regions: Sequence[str] = (),
    exclude: Sequence[str] = (),
    max_depth: float = 1000,
    keep_duplicates: bool = False,
) -> dict[str, Recruited]:
    catches = {
        locus: Catch(
            Bait.of(panel_kmers(panel, panel.without(exclude))),
            int(max_depth * np.median(panel.sequences.lengths)),
        )
        for locus, panel in panels.items()
    }
    for reads in baited_reads(lanes, regions, Bait.union([c.bait for c in catches.values()])):
        for catch in catches.values():
            catch.offer(reads)
    by_locus = {}
    for locus, catch in catches.items():
        by_locus[locus] = kept = catch.cleaned(panels[locus].read_length, keep_duplicates)
        log.info(
            "%s: caught %d fragments and kept %d; %d duplicates dropped, %d adapters trimmed",
            *(locus, kept.caught, len(kept.reads), kept.duplicates, kept.trimmed),
        )
    return by_locus


def baited_reads(lanes: Sequence[Lane], regions: Sequence[str], bait: Bait) -> Iterator[Reads]:
    """Batches of the fragments that take the bait, from FASTQ or aligned lanes."""
    for lane in lanes:
        path = lane.get("fq1") or lane["alignments"]
        total, last_report = 0, time.monotonic()
        for count, reads in _batches(lane, regions, bait):
            yield reads.take(np.flatnonzero(bait.takes(reads)))
            total += count
            if time.monotonic() - last_report > _SECONDS_BETWEEN_PROGRESS:
                log.info("%s: %s reads so far", path, f"{total:,}")
                last_report = time.monotonic()
        log.info("%s: %s reads in all", path, f"{total:,}")


def _batches(lane: Lane, regions: Sequence[str], bait: Bait) -> Iterator[tuple[int, Reads]]:
    if "fq1" in lane:
        for reads in iter_fastq(lane["fq1"], lane.get("fq2")):
            yield len(reads) + int(reads.is_paired.sum()), reads
    else:
        from genarch.formats.aligned_reads import iter_aligned_reads

        path, reference = lane["alignments"], lane.get("reference")
        yield from iter_aligned_reads(path, reference, regions, bait.may_take)
