"""The published score, over whole haplotypes and all reads.

A read lies where its first mate starts. A segment expects its share of the reads by length,
lambda = 1000 |R| / |G| for 1000 bp, where G is both haplotypes together.
"""

from collections.abc import Sequence

import numpy as np

from genarch.mapping.pairing import PairPlacements, any_insert_up_to
from genarch.sage.assignment import Assignment, Options, Template
from genarch.sage.coverage_costs import paper_cost
from genarch.sage.model import Genotype, Model, Sample
from genarch.sage.segments import OUTSIDE, Segments, fixed_segments
from genarch.sage.settings import PaperSettings
from genarch.sequence.arrays import Floats


class PaperModel(Model):
    def __init__(self, sample: Sample, settings: PaperSettings) -> None:
        self.sample, self.settings = sample, settings
        lengths = sample.panel.sequences.lengths
        self.classes = sample.classes(sample.panel.whole)
        self.segments = [
            sample.own_segments.get(h) or fixed_segments(lengths[h], settings.segment_length)
            for h, *_ in self.classes
        ]
        self.options = [
            paper_options(self.places(member), segments)[0]
            for member, segments in enumerate(self.segments)
        ]
        self.unmatched = sample.penalties(settings.unmatched_penalty)
        self.fragments = np.arange(len(self.unmatched))
        self._reads = len(self.unmatched)
        if sample.is_foreign is not None:
            self.unmatched[sample.is_foreign] = 0
            self._reads -= int(sample.is_foreign.sum())

    def places(self, member: int) -> PairPlacements:
        insert_costs = any_insert_up_to(self.sample.longest_insert)
        lone = self.settings.paper.lone_mate_penalty
        return self.sample.places(self.classes[member][0], insert_costs, lone)

    def option_places(self, member: int) -> PairPlacements:
        return paper_options(self.places(member), self.segments[member])[1]

    def templates(self, genotype: Genotype) -> list[Template]:
        segments = [self.segments[member] for member in genotype]
        expected = expected_reads(segments, self._reads, self.sample.density)
        return [
            Template.of(self.options[member], reads, paper_cost(self.settings.paper))
            for member, reads in zip(genotype, expected, strict=True)
        ]

    def units_per_nat(self, best: Assignment) -> float:
        """Noise costs half a nat in each segment, whatever the cost function makes of it."""
        return max(2 * best.coverage_cost / sum(map(len, best.counts)), 1)


def paper_options(places: PairPlacements, segments: Segments) -> tuple[Options, PairPlacements]:
    holding = segments.holding(places.positions)
    inside = places.take(holding != OUTSIDE)
    return Options(inside.fragments, holding[holding != OUTSIDE], inside.costs), inside


def expected_reads(
    segments: Sequence[Segments], reads: int, density: float | None = None
) -> list[Floats]:
    """`density` is a known count of reads per base; without it, all the reads are shared out."""
    density = density or reads / sum(int(part.lengths.sum()) for part in segments)
    return [
        part.lengths.astype(float) * density if part.expected is None else part.expected
        for part in segments
    ]
