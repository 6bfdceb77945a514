"""The default score, made for real reads.

- Only the interval that all haplotypes share is scored, so ragged ends decide nothing.
- Reads from elsewhere are left out (`locus_reads`).
- Coverage is negative binomial, around a depth fitted to the sample (`depth`). It weighs far more
  than alignment: a person differs from any panel haplotype by hundreds of SNPs, and those must not
  outvote a gene.
- An allele term, outside the flow, asks that each copy's own alleles have reads. The flow alone
  can't see an unsupported SNP, as it fills that segment with other reads.
"""

from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np

from genarch.mapping.pairing import LONE_MATE_PENALTY, PairPlacements, any_insert_up_to
from genarch.sage.assignment import Assignment, Options, Template
from genarch.sage.coverage_costs import Lenient
from genarch.sage.depth import Depth, Observed, fit_depth
from genarch.sage.locus_reads import TYPICAL_MISMATCH, LocusReads
from genarch.sage.model import Genotype, Model, Sample
from genarch.sage.pair_sums import summed_logs
from genarch.sage.segments import Segments, landmark_segments
from genarch.sage.settings import RobustSettings
from genarch.sequence.arrays import Floats

# Alleles of one gene are within this cost of each other over a read pair; most paralogs are not.
ALLELIC_COST = 5 * TYPICAL_MISMATCH
# A mismatch counts for two nats, not the eight of a sequencing error: the reads over one
# true difference all repeat it.
_NATS_PER_COST = 2 / TYPICAL_MISMATCH
_MAX_NATS = 40
_READS_IN_A_SEGMENT = 30
_MIN_SEGMENTS = 8
_CACHED_OPTIONS = 20_000_000


class RobustModel(Model):
    def __init__(self, sample: Sample, settings: RobustSettings) -> None:
        self.sample, self.settings = sample, settings
        self.spans = sample.panel.shared if settings.robust.shared_interval else sample.panel.whole
        self.classes = sample.classes(self.spans)
        firsts = [first for first, *_ in self.classes]
        length = self._segment_length(firsts[0])
        self.segments = [self._cut(haplotype, length) for haplotype in firsts]
        self.reads = LocusReads(sample, firsts, self.segments, settings)
        self.options, self.unmatched = self.reads.options, self.reads.unmatched
        self.fragments = self.reads.fragments
        self._compositions = [
            segments.composition(sample.panel.sequences[haplotype])
            for haplotype, segments in zip(firsts, self.segments, strict=True)
        ]
        most_options = max(len(options.reads) for options in self.options) + 1
        self._template = lru_cache(_CACHED_OPTIONS // most_options + 2)(self._new_template)

    def _segment_length(self, haplotype: int) -> int:
        """Doubles the length for a shallow sample, whose counts would say little but add noise."""
        start, end = self.spans[haplotype]
        places = self.sample.places(haplotype, any_insert_up_to(self.sample.longest_insert), 1000)
        fits = (places.costs <= 2 * ALLELIC_COST) & (places.lefts >= start) & (places.rights <= end)
        density = len(np.unique(places.fragments[fits])) / (end - start) / self.sample.ploidy
        length = self.settings.segment_length
        while length * density < _READS_IN_A_SEGMENT and 2 * length * _MIN_SEGMENTS <= end - start:
            length *= 2
        return length

    def _cut(self, haplotype: int, length: int) -> Segments:
        """Stops short of the ends, where a haplotype that ends there would lose reads."""
        if haplotype in self.sample.own_segments:
            return self.sample.own_segments[haplotype]
        start, end = self.spans[haplotype].tolist()
        inserts = self.sample.inserts
        margin = min(round(inserts.median / 2 + inserts.deviation), (end - start) // 4)
        codes = self.sample.panel.sequences[haplotype]
        return landmark_segments(codes, start + margin, end - margin, length)

    def places(self, member: int) -> PairPlacements:
        haplotype = self.classes[member][0]
        return self.sample.places(haplotype, self.reads.insert_costs, LONE_MATE_PENALTY)

    def option_places(self, member: int) -> PairPlacements:
        return self.reads.option_places(member)

    def expected(self, member: int) -> Floats:
        own = self.segments[member].expected
        return self.depth.expected(*self._compositions[member]) if own is None else own

    def templates(self, genotype: Genotype) -> list[Template]:
        return [self._template(member) for member in genotype]

    def _new_template(self, member: int) -> Template:
        cost = Lenient(self.depth.variation, self.settings.robust.depth_weight)
        return Template.of(self.options[member], self.expected(member), cost)

    def units_per_nat(self, best: Assignment) -> float:
        """Fitted to simulations from the KIR and C4 panels at 0.5x to 10x."""
        return 1 + 2 * self.settings.robust.allele_weight

    @cached_property
    def surcharges(self) -> Floats:
        return self.settings.robust.allele_weight * self._allele_nats

    @cached_property
    def _allele_nats(self) -> Floats:
        """How much less likely the reads are than under the best pair, if each is drawn from
        anywhere on the two haplotypes."""
        support = np.empty((len(self.options), len(self.unmatched)), dtype=np.float32)
        for row, options in zip(support, self.options, strict=True):
            row[:] = np.bincount(options.reads, likelihood(options.costs), len(row))
        support += likelihood(self.unmatched)
        bases = np.array([max(known.sum(), 1) for known, _ in self._compositions])
        nats = len(self.unmatched) * np.log(bases[:, None] + bases) - summed_logs(support)
        return nats - (nats if self.sample.ploidy == 2 else nats.diagonal()).min()

    @property
    def mean_depth(self) -> float:
        """The scored reads' bases over a typical haplotype: rough, but needs no call."""
        length = np.median([known.sum() for known, _ in self._compositions])
        return float(self.sample.fragment_bases[self.fragments].sum() / max(length, 1))

    @cached_property
    def depth(self) -> Depth:
        known, fitted = self.sample.density, self.fitted_depth
        return fitted if known is None else replace(fitted, density=known)

    @cached_property
    def fitted_depth(self) -> Depth:
        """Counted on the genotype that the allele term prefers, which takes no depth to find."""
        nats = self._allele_nats if self.sample.ploidy == 2 else self._allele_nats.diagonal()
        genotype = np.unravel_index(np.argmin(nats), nats.shape)
        near = [allelic(self.options[member]) for member in genotype]
        places = sum(np.bincount(part.reads, minlength=len(self.unmatched)) for part in near)
        is_core = self._is_single_copy() & (places == len(genotype))
        parts = []
        for member, options in zip(genotype, near, strict=True):
            bases, gc = self._compositions[member]
            shares = 1 / np.asarray(places)[options.reads]
            counts, squares, core = (
                np.bincount(options.segments, weights, len(bases))
                for weights in (shares, shares**2, shares * is_core[options.reads])
            )
            parts.append((counts, (squares + 0.5) / (counts + 1), bases, gc, core > 0.8 * counts))
        return fit_depth(Observed(*map(np.concatenate, zip(*parts, strict=True))))

    def _is_single_copy(self) -> np.ndarray:
        """The reads that have one allelic place on nearly every haplotype."""
        once = np.zeros(len(self.unmatched))
        for options in self.options:
            once += np.bincount(allelic(options).reads, minlength=len(once)) == 1
        return once >= 0.9 * len(self.options)


def allelic(options: Options) -> Options:
    return options.take(options.costs <= ALLELIC_COST)


def likelihood(costs: np.ndarray) -> np.ndarray:
    return np.exp(-np.minimum(costs.astype(np.float32) * _NATS_PER_COST, _MAX_NATS))
