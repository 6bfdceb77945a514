"""The default score, made for real reads.

- Only the interval that all haplotypes share is scored, so ragged ends decide nothing.
- Reads from elsewhere are left out (`locus_reads`), or shared with the `paralogs` in the flow.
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
from genarch.sage.locus_reads import LocusReads
from genarch.sage.model import TYPICAL_MISMATCH, Genotype, Model, Sample
from genarch.sage.pair_sums import summed_logs
from genarch.sage.segments import Segments
from genarch.sage.settings import RobustSettings
from genarch.sequence.arrays import Flags, Floats, Indices

# Alleles of one gene are within this cost of each other over a read pair; most paralogs are not.
ALLELIC_COST = 5 * TYPICAL_MISMATCH
# A mismatch counts for two nats, not the eight of a sequencing error: the reads over one
# true difference all repeat it.
_NATS_PER_COST = 2 / TYPICAL_MISMATCH
_MOSAIC_COST = 3 * ALLELIC_COST
_MAX_NATS = 40
_READS_IN_A_SEGMENT = 30
_MIN_SEGMENTS = 8
_SCARCE, _COVERED = 0.1, 0.35  # of the best haplotype's depth, and of its segments with more
_CACHED_OPTIONS = 20_000_000


class RobustModel(Model):
    def __init__(self, sample: Sample, settings: RobustSettings) -> None:
        self.sample, self.settings = sample, settings
        self.spans = sample.panel.shared if settings.robust.shared_interval else sample.panel.whole
        self.classes = sample.classes(self.spans)
        firsts = [first for first, *_ in self.classes]
        length = self._segment_length(firsts[0])
        self.segments = [self._cut(haplotype, length) for haplotype in firsts]
        self.reads = LocusReads(sample, firsts, self.segments, length, settings)
        self.options, self.unmatched = self.reads.options, self.reads.unmatched
        self.fragments = self.reads.fragments
        self._compositions = [
            segments.composition(sample.panel.sequences[haplotype])
            for haplotype, segments in zip(firsts, self.segments, strict=True)
        ]
        most_options = max(len(options.reads) for options in self.options) + 1
        self._template = lru_cache(_CACHED_OPTIONS // most_options + 2)(self._new_template)

    @property
    def unmatched_in_flanks(self) -> Indices:
        """Penalties that let a read drop out only if a flank explains it."""
        return np.where(self.unmatched <= ALLELIC_COST, self.unmatched, 1000)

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
        if haplotype in self.sample.own_segments:
            return self.sample.own_segments[haplotype]
        start, end = self.spans[haplotype].tolist()
        return self.sample.cut(self.sample.panel.sequences[haplotype], start, end, length)

    def places(self, member: int) -> PairPlacements:
        haplotype = self.classes[member][0]
        return self.sample.places(haplotype, self.sample.insert_costs, LONE_MATE_PENALTY)

    def option_places(self, member: int) -> PairPlacements:
        return self.reads.option_places(member)

    def expected(self, member: int) -> Floats:
        own = self.segments[member].expected
        return self.depth.expected(*self._compositions[member]) if own is None else own

    def templates(self, genotype: Genotype) -> list[Template]:
        return [self._template(member) for member in genotype]

    def _new_template(self, member: int) -> Template:
        return Template.of(self.options[member], self.expected(member), self._coverage_cost)

    @property
    def _coverage_cost(self) -> Lenient:
        return Lenient(self.depth.variation, self.settings.robust.depth_weight)

    @cached_property
    def shares(self) -> tuple[Floats, list[Floats]]:
        """Between the guide and the paralogs, as an allele that the sample lacks takes none."""
        costs = [self.options[member].best_costs(self.unmatched) for member in self.guide]
        return self.reads.shared_out(np.min(costs, axis=0))

    @cached_property
    def paralog_copies(self) -> list[float]:
        pairs = zip(self.reads.paralogs, self.shares[1], strict=True)
        return [paralog.copies(shares, self.depth) for paralog, shares in pairs]

    @cached_property
    def paralog_templates(self) -> list[Template]:
        """Of those that the sample has."""
        reads, templates = self.reads, []
        for paralog, shares, copies in zip(
            reads.paralogs, self.shares[1], self.paralog_copies, strict=True
        ):
            if copies:
                is_settled = ~np.isin(paralog.options.reads, self.fragments)
                held = paralog.counts(shares * is_settled).round().astype(np.int64)
                options, expected = reads.paralog_options(paralog), paralog.expected(self.depth)
                templates.append(Template.of(options, copies * expected, self._coverage_cost, held))
        return templates

    def units_per_nat(self, best: Assignment) -> float:
        """Fitted to simulations from the KIR and C4 panels at 0.5x to 10x."""
        return 1 + 2 * self.settings.robust.allele_weight

    @cached_property
    def surcharges(self) -> Floats:
        if not self.paralog_templates:
            return self.settings.robust.allele_weight * self._nats_alone
        present = [copies for copies in self.paralog_copies if copies]
        support, bases, held = np.zeros(len(self.unmatched)), 0.0, 0
        for copies, template in zip(present, self.paralog_templates, strict=True):
            options = template.options
            support += copies * np.bincount(options.reads, likelihood(options.costs), len(support))
            bases += template.expected.sum() / self.depth.density
            held += template.held.sum()
        return self.settings.robust.allele_weight * self._allele_nats(support, bases, held)

    def _allele_nats(self, elsewhere: Floats | float, other_bases: float, held: int) -> Floats:
        """How much less likely the reads are than under the best pair, if each is drawn from
        anywhere on the two haplotypes, or on `other_bases` of paralogs that hold further reads."""
        support = np.empty((len(self.options), len(self.unmatched)), dtype=np.float32)
        for row, options in zip(support, self.options, strict=True):
            row[:] = np.bincount(options.reads, likelihood(options.costs), len(row))
        support += likelihood(self.unmatched) + elsewhere / self.sample.ploidy
        bases = np.array([max(known.sum(), 1) for known, _ in self._compositions])
        bases = bases + other_bases / self.sample.ploidy
        nats = (len(self.unmatched) + held) * np.log(bases[:, None] + bases) - summed_logs(support)
        return nats - (nats if self.sample.ploidy == 2 else nats.diagonal()).min()

    @cached_property
    def _nats_alone(self) -> Floats:
        """Before the paralogs' copies are known, each read's chance of being theirs stands in."""
        shares = self.reads.shares
        return self._allele_nats(2 * (1 - shares) / shares.clip(min=1e-3), 0, 0)

    @cached_property
    def is_covered(self) -> Flags:
        """The haplotypes with reads nearly all along. Another may draw a paralog's to one spot."""
        densities = [
            np.bincount(allelic(options).segments, minlength=len(own)) / own.lengths
            for options, own in zip(self.options, self.segments, strict=True)
        ]
        scarce = _SCARCE * max(map(np.median, densities))
        shares = np.array([np.mean(own > scarce) for own in densities])
        return shares >= _COVERED * shares.max()

    @cached_property
    def guide(self) -> Genotype:
        """The genotype that the allele term prefers, which takes no depth to find."""
        nats = np.where(self.is_covered[:, None] & self.is_covered, self._nats_alone, np.inf)
        nats = nats if self.sample.ploidy == 2 else nats.diagonal()
        return tuple(map(int, np.unravel_index(np.argmin(nats), nats.shape)))

    @property
    def mean_depth(self) -> float:
        """The scored reads' bases over a typical haplotype: rough, but needs no call."""
        length = np.median([known.sum() for known, _ in self._compositions])
        return float(
            self.sample.fragment_bases[self.fragments] @ self.reads.shares / max(length, 1)
        )

    @cached_property
    def depth(self) -> Depth:
        known, fitted = self.sample.density, self.fitted_depth
        return fitted if known is None else replace(fitted, density=known)

    @cached_property
    def fitted_depth(self) -> Depth:
        genotype = self.guide
        near = self.on_guide([self.options[member] for member in genotype])
        places = sum(np.bincount(part.reads, minlength=len(self.unmatched)) for part in near)
        is_core = self.is_single_copy & (places == len(genotype))
        parts = []
        for member, options in zip(genotype, near, strict=True):
            bases, gc = self._compositions[member]
            shares = self.shares[0][options.reads] / np.asarray(places)[options.reads]
            counts, squares, core = (
                np.bincount(options.segments, weights, len(bases))
                for weights in (shares, shares**2, shares * is_core[options.reads])
            )
            parts.append((counts, (squares + 0.5) / (counts + 1), bases, gc, core > 0.8 * counts))
        return fit_depth(Observed(*map(np.concatenate, zip(*parts, strict=True))))

    def on_guide(self, options: list[Options]) -> list[Options]:
        """Each read's places that are allelic with its best among these.

        A haplotype that is a mosaic of the panel's has reads far from any one of them.
        """
        best = np.min([own.best_costs(self.unmatched + 1) for own in options], axis=0)
        limits = np.where(best <= _MOSAIC_COST, best, 0) + ALLELIC_COST
        return [own.take(own.costs <= limits[own.reads]) for own in options]

    @cached_property
    def is_single_copy(self) -> np.ndarray:
        """The reads that have one allelic place on nearly every haplotype."""
        once = np.zeros(len(self.unmatched))
        for options in self.options:
            once += np.bincount(allelic(options).reads, minlength=len(once)) == 1
        return once >= 0.9 * len(self.options)


def allelic(options: Options) -> Options:
    return options.take(options.costs <= ALLELIC_COST)


def likelihood(costs: np.ndarray) -> np.ndarray:
    return np.exp(-np.minimum(costs.astype(np.float32) * _NATS_PER_COST, _MAX_NATS))
