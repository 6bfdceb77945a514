"""The paralogs' side of the model: which reads they take, and how many copies the sample has.

A read that fits a paralog clearly better than any haplotype is the paralog's, whatever the call.
It stays out of the flow, and only counts in its segment. A read that fits both is left to the flow.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from genarch.sage.assignment import Options
from genarch.sage.depth import Depth
from genarch.sage.model import NO_PLACE, TYPICAL_MISMATCH, Sample
from genarch.sage.segments import OUTSIDE, Segments
from genarch.sequence.arrays import Flags, Floats, offsets_of
from genarch.sequence.dna import Codes

# Over two mismatches, which a person's own variants seldom make up for.
CLEAR_COST = 2 * TYPICAL_MISMATCH + 2
_NATS_PER_COST = 4 / TYPICAL_MISMATCH
_ROUNDS = 100
_LEAST_COPIES = 0.2
_ROUNDING = 0.3
_TRIMMED_SHARE = 0.2
_SHARED, _ENOUGH_CLEAR = 0.1, 0.3


@dataclass(frozen=True)
class Paralog:
    codes: Codes
    segments: Segments
    options: Options  # of the sample's fragments, at the aligner's costs

    @classmethod
    def of(cls, sample: Sample, number: int, segment_length: int, limits: Floats) -> Self:
        codes = sample.panel.paralogs[number]
        segments = sample.cut(codes, 0, len(codes), segment_length)
        places = sample.places(sample.panel.paralog_paths[number], sample.insert_costs, NO_PLACE)
        options = Options(places.fragments, segments.holding(places.middles), places.costs)
        return cls(codes, segments, options.take(options.costs <= limits[options.reads]))

    def counts(self, shares: Floats) -> Floats:
        """In each segment, given a share of a read for each option."""
        inside = self.options.segments != OUTSIDE
        segments = self.options.segments[inside]
        return np.bincount(segments, shares[inside], len(self.segments)).astype(float)

    def expected(self, depth: Depth) -> Floats:
        return depth.expected(*self.segments.composition(self.codes))

    def copies(self, shares: Floats, depth: Depth) -> float:
        """Whole, unless the reads say otherwise, as when a copy lies between two known alleles.

        Segments whose reads may be the locus's are left out, if enough remain. So are the extreme
        ones: there the paralog and the locus may have swapped parts.
        """
        expected, counts = self.expected(depth) + 1e-9, self.counts(shares)
        is_clear = self.counts(shares * (1 - shares)) <= _SHARED * np.maximum(counts, expected)
        if is_clear.mean() >= _ENOUGH_CLEAR:
            expected, counts = expected[is_clear], counts[is_clear]
        order, cut = np.argsort(counts / expected), int(_TRIMMED_SHARE * len(counts))
        usual = order[cut : len(order) - cut]
        copies = float(counts[usual].sum() / expected[usual].sum())
        tolerance = _ROUNDING if copies > 0.5 else _LEAST_COPIES
        return float(round(copies)) if abs(copies - round(copies)) < tolerance else round(copies, 2)


def share_out(
    paralogs: list[Paralog], on_locus: Floats, is_inside: Flags, locus_bases: float
) -> tuple[Floats, list[Floats]]:
    """The chance that each fragment is the locus's, and that each option is its read's true place.

    `on_locus` is each fragment's best cost there. The locus and each paralog get a density of
    reads, by expectation-maximisation.
    """
    if not paralogs:
        return np.ones(len(on_locus)), []
    sizes = np.array([len(paralog.options.reads) for paralog in paralogs])
    owners, options = np.repeat(np.arange(len(sizes)), sizes), [p.options for p in paralogs]
    reads, costs = np.hstack([[own.reads, own.costs] for own in options])
    is_counted = np.concatenate([own.segments != OUTSIDE for own in options])
    nearest = on_locus.copy()
    np.minimum.at(nearest, reads, costs)
    fits = np.exp(-_NATS_PER_COST * (costs - nearest[reads]))
    locus_fits = np.exp(-_NATS_PER_COST * (on_locus - nearest)) * (on_locus <= nearest + CLEAR_COST)
    bases = np.array([paralog.segments.lengths.sum() for paralog in paralogs])
    locus_density, densities = 1.0, np.ones(len(sizes))
    for _ in range(_ROUNDS):
        weights, own = densities[owners] * fits + 1e-30, (locus_density + 1e-9) * locus_fits
        totals = np.bincount(reads, weights, len(nearest)) + own
        shares, ours = weights / totals[reads], own / totals
        locus_density = ours[is_inside].sum() / locus_bases
        densities = np.bincount(owners, shares * is_counted, len(sizes)) / bases
    return ours, np.split(shares, offsets_of(sizes)[1:-1])
