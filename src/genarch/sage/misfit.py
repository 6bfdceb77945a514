"""Where a called genotype fails to explain the structure of the reads. SNPs don't count.

- `low_depth`, `high_depth`: a run of segments is far likelier at another copy number.
- `unexplained_reads`: reads cover a part of another haplotype, and fit neither of the called.
- `broken_pairs`: mates point to a spot that their partners don't follow, and few pairs span it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import starmap

import numpy as np

from genarch.mapping.pairing import ABSENT, LONE_MATE_PENALTY, PairPlacements
from genarch.sage.assignment import Template, assign
from genarch.sage.model import TYPICAL_MISMATCH, Genotype
from genarch.sage.robust import ALLELIC_COST, RobustModel, allelic
from genarch.sage.runs import best_runs
from genarch.sequence.arrays import Floats, Indices, true_runs
from genarch.sequence.dna import decode, reverse_complement
from genarch.sequence.reads import Reads

_MIN_NATS = 14
# One copy in 1, 2 or 4 lost, and one gained on 4, 2 or 1.
_OTHER_RATIOS = (0.1, 0.5, 0.75, 1.25, 1.5, 2)
_SMALLEST_CHANGE = 0.18
_MIN_UNEXPLAINED_BASES, _MIN_SURPLUS_READS = 2000, 14
_MIN_BROKEN_PAIRS = 5
_PROBE = 20


@dataclass(frozen=True)
class Misfit:
    haplotype: int
    start: int
    end: int
    kind: str
    observed: float  # read pairs
    expected: float


def find_misfits(model: RobustModel, genotype: Genotype, reads: Reads) -> list[Misfit]:
    found = [
        *_wrong_depth(model, genotype),
        *_unexplained(model, genotype),
        *_broken_pairs(model, genotype, reads),
    ]
    distinct = {(m.haplotype, m.start, m.kind): m for m in found}  # a homozygote's come twice
    return [distinct[key] for key in sorted(distinct)]


def _wrong_depth(model: RobustModel, genotype: Genotype) -> Iterator[Misfit]:
    """Reads may move between alleles here, but can neither fill a paralog nor drop out."""
    templates = [
        Template.of(allelic(template.options), template.expected, template.coverage_cost)
        for template in model.templates(genotype)
    ]
    assignment = assign(templates + model.paralog_templates, model.unmatched_in_flanks)
    for member, template, counts in zip(genotype, templates, assignment.counts, strict=False):
        is_odd = np.zeros(len(counts), dtype=np.bool_)
        for ratio in _OTHER_RATIOS:
            nats = _nats_for(ratio, counts, template.expected, model.depth.variation)
            for run in best_runs(nats, _MIN_NATS):
                change = counts[run].sum() / template.expected[run].sum() - 1
                is_odd[run] |= abs(change) >= _SMALLEST_CHANGE
        for run in starmap(slice, true_runs(is_odd)):
            is_low = counts[run].sum() < template.expected[run].sum()
            kind = "low_depth" if is_low else "high_depth"
            yield _misfit(model, member, run, kind, counts[run].sum(), template.expected[run].sum())


def _unexplained(model: RobustModel, genotype: Genotype) -> Iterator[Misfit]:
    is_left = model.unmatched > ALLELIC_COST
    for member in genotype:
        is_left[allelic(model.options[member]).reads] = False
    for template in model.paralog_templates:
        is_left[template.options.reads] = False
    homes = [o.take(is_left[o.reads] & (o.costs <= TYPICAL_MISMATCH)) for o in model.options]
    member = int(np.argmax([len(options.reads) for options in homes]))
    expected = model.expected(member)
    counts = np.bincount(homes[member].segments, minlength=len(expected))
    for run in best_runs(counts - 0.4 * expected, _MIN_SURPLUS_READS):
        if model.segments[member].lengths[run].sum() >= _MIN_UNEXPLAINED_BASES:
            yield _misfit(model, member, run, "unexplained_reads", counts[run].sum(), 0)


def _misfit(
    model: RobustModel, member: int, run: slice, kind: str, observed: float, expected: float
) -> Misfit:
    segments = model.segments[member]
    start, end = int(segments.starts[run][0]), int(segments.ends[run][-1])
    return Misfit(model.classes[member][0], start, end, kind, float(observed), float(expected))


def _nats_for(ratio: float, counts: Indices, expected: Floats, variation: float) -> Floats:
    """The negative binomial's log likelihood at `ratio` times the depth, over that at the depth."""
    size = variation**-2
    return counts * np.log(ratio) - (counts + size) * np.log(
        (size + ratio * expected) / (size + expected)
    )


def _broken_pairs(model: RobustModel, genotype: Genotype, reads: Reads) -> Iterator[Misfit]:
    everywhere = [model.places(member) for member in genotype]
    best = np.full(len(reads), np.iinfo(np.int32).max, dtype=np.int32)
    for places in everywhere:
        np.minimum.at(best, places.fragments, places.costs)
    chosen = [places.take(places.costs == best[places.fragments]) for places in everywhere]
    ties = np.bincount(np.concatenate([places.fragments for places in chosen]))
    window = round(model.sample.inserts.median)
    spanning_one_copy = model.depth.density * window
    for member, places in zip(genotype, chosen, strict=True):
        haplotype, segments = model.classes[member][0], model.segments[member]
        is_lone = (
            ~places.has_both_mates & (reads.is_paired & ~model.reads.fits_paralog)[places.fragments]
        )
        lone = places.take(is_lone & (places.costs <= LONE_MATE_PENALTY + 2 * TYPICAL_MISMATCH))
        sequence = decode(model.sample.panel.sequences[haplotype])
        for spot, count in _pointed_at(lone, sequence, reads, window):
            spans = places.has_both_mates & (places.lefts < spot - 20) & (places.rights > spot + 20)
            spanning = (1 / ties[places.fragments[spans]]).sum()
            is_scored = segments.starts[0] + window < spot < segments.ends[-1] - window
            if (
                is_scored
                and count >= 0.15 * spanning_one_copy
                and spanning < 0.75 * spanning_one_copy
            ):
                start, end = spot - window // 2, spot + window // 2
                yield Misfit(haplotype, start, end, "broken_pairs", count, 0)


def _pointed_at(
    lone: PairPlacements, sequence: str, reads: Reads, window: int
) -> Iterator[tuple[int, int]]:
    """Spots just ahead of a cluster of lone mates, with the cluster's size."""
    is_second = lone.first_starts == ABSENT
    is_reverse = lone.is_reverse.astype(np.bool_) ^ is_second
    ends = np.where(is_reverse, lone.lefts, lone.rights)
    is_astray = np.array(
        [
            not _continues(decode(reads.bases[2 * f + 1 - second]), sequence, end, window)
            for f, second, end in zip(lone.fragments, is_second, ends, strict=True)
        ],
        dtype=np.bool_,
    )
    for strand in (False, True):
        sign = -1 if strand else 1
        tips = np.sort(sign * ends[is_astray & (is_reverse == strand)])
        opposed = sign * (lone.lefts + lone.rights)[is_reverse != strand] // 2
        for cluster in np.split(tips, np.flatnonzero(np.diff(tips) > window // 2) + 1):
            if len(cluster) >= _MIN_BROKEN_PAIRS:
                # Reads from a repeat elsewhere pile up on both strands; a junction's, on one.
                facing = np.count_nonzero(
                    (opposed > cluster[0] - window // 2) & (opposed < cluster[-1])
                )
                if facing <= len(cluster) // 4:
                    yield int(sign * cluster[-1]), len(cluster)


def _continues(partner: str, sequence: str, end: int, window: int) -> bool:
    """Whether some of the partner lies close by, so that only a short indel kept it unplaced.

    For a very short read, one mismatch is enough to do that.
    """
    nearby = sequence[max(end - 2 * window, 0) : end + 2 * window]
    size = min(_PROBE, max(len(partner) // 3, 1))
    probes = (partner[start : start + size] for start in range(0, len(partner) - size + 1, size))
    return any(probe in nearby or reverse_complement(probe) in nearby for probe in probes)
