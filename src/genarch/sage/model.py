"""What the search needs from a scoring model, and what the two models share."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from genarch.mapping.pairing import (
    Inserts,
    PairPlacements,
    estimate_inserts,
    mate_hits,
    pair_mates,
)
from genarch.mapping.placements import Placements
from genarch.panel.index import Panel
from genarch.sage.assignment import Assignment, Options, Template, assign
from genarch.sage.pair_sums import summed_minima
from genarch.sage.segments import Segments, landmark_segments
from genarch.sequence.arrays import Flags, Floats, Indices, Int32s
from genarch.sequence.dna import Codes
from genarch.sequence.reads import Ragged

TYPICAL_MISMATCH = 5
NO_PLACE = 10_000
# One or two indices into `Model.classes`.
Genotype = tuple[int, ...]


@dataclass(frozen=True)
class Sample:
    """One sample's reads as placed on a panel, and what the user has said about them."""

    panel: Panel
    placements: Placements
    visible: list[int]
    ploidy: int
    depth: float | None = None  # of all copies together
    own_segments: Mapping[int, Segments] = field(default_factory=dict)
    max_insert: int | None = None
    reliability: Floats | None = None  # of each fragment, 0 to 1, to scale its unmatched penalty
    is_foreign: Flags | None = None  # the fragments that get no place

    @cached_property
    def inserts(self) -> Inserts:
        if not self.placements.mate_lengths[1::2].any():
            return Inserts(float(self.placements.mate_lengths.max(initial=0)), 1)
        longest = max(self.visible, key=self.panel.sequences.lengths.__getitem__)
        hits = mate_hits(self.placements, self.panel.stretches, longest)
        return estimate_inserts(hits, self.placements.mate_lengths)

    @property
    def longest_insert(self) -> int:
        return self.max_insert or self.inserts.longest

    @cached_property
    def insert_costs(self) -> Int32s:
        """Free within two deviations of the median, then one for each nat, up to two mismatches."""
        deviations = (
            np.arange(self.longest_insert + 1) - self.inserts.median
        ) / self.inserts.deviation
        return (deviations**2 / 2 - 2).clip(0, 2 * TYPICAL_MISMATCH).astype(np.int32)

    @property
    def density(self) -> float | None:
        """The known depth, as fragments for each base of one copy."""
        return self.depth / self.depth_per_density if self.depth else None

    @cached_property
    def fragment_bases(self) -> Indices:
        return self.placements.mate_lengths.reshape(-1, 2).sum(axis=1)

    @cached_property
    def depth_per_density(self) -> float:
        """Turns fragments per base of each copy into the depth of all copies together."""
        return self.ploidy * float(self.fragment_bases.sum()) / max(len(self.fragment_bases), 1)

    def places(self, haplotype: int, insert_costs: NDArray[np.int32], lone: int) -> PairPlacements:
        hits = mate_hits(self.placements, self.panel.stretches, haplotype)
        places = pair_mates(hits, self.placements.mate_lengths, insert_costs, lone)
        return (
            places if self.is_foreign is None else places.take(~self.is_foreign[places.fragments])
        )

    def cut(self, codes: Codes, start: int, end: int, length: int) -> Segments:
        """Stops short of the ends, where a sequence that ends there would lose reads."""
        margin = min(round(self.inserts.median / 2 + self.inserts.deviation), (end - start) // 4)
        return landmark_segments(codes, start + margin, end - margin, length)

    def penalties(self, penalty: float) -> Indices:
        scale = np.ones(len(self.fragment_bases)) if self.reliability is None else self.reliability
        return (penalty * scale).round().astype(np.int64)

    def classes(self, spans: Indices) -> list[list[int]]:
        """The visible haplotypes, grouped where they are identical over their spans."""
        groups: dict[object, list[int]] = {}
        for haplotype in self.visible:
            start, end = spans[haplotype]
            own = haplotype if haplotype in self.own_segments else None
            key = (self.panel.sequences[haplotype][start:end].tobytes(), own)
            groups.setdefault(key, []).append(haplotype)
        return list(groups.values())


def reliability(qualities: Ragged) -> Floats:
    """Each row's mean base quality, as a share of Phred 30 and at most 1."""
    totals = np.concatenate([[0], np.cumsum(qualities.data, dtype=np.int64)])
    return np.minimum(np.diff(totals[qualities.offsets]) / np.maximum(30 * qualities.lengths, 1), 1)


class Model(ABC):
    """Scores genotypes; lower is better. Lists run over the classes of identical haplotypes."""

    sample: Sample
    classes: list[list[int]]
    segments: list[Segments]
    options: list[Options]
    unmatched: Indices  # the penalty of each read that is scored
    fragments: Indices  # and which fragment of the sample it is

    @abstractmethod
    def templates(self, genotype: Genotype) -> list[Template]: ...

    @abstractmethod
    def places(self, member: int) -> PairPlacements:
        """Every place of every fragment on a class's first haplotype, at the aligner's costs."""

    @abstractmethod
    def option_places(self, member: int) -> PairPlacements:
        """The place behind each row of the class's options."""

    @abstractmethod
    def units_per_nat(self, best: Assignment) -> float:
        """The difference in score that makes one genotype e times as likely as another."""

    def genotype_of(self, haplotypes: Sequence[int]) -> Genotype:
        member_of = {h: member for member, twins in enumerate(self.classes) for h in twins}
        return tuple(member_of[haplotype] for haplotype in haplotypes)

    def assigned_places(self, genotype: Genotype, best: Assignment, copy: int) -> PairPlacements:
        return self.option_places(genotype[copy]).take(best.options[best.copies == copy])

    @cached_property
    def paralog_templates(self) -> list[Template]:
        """These join every genotype's in the flow."""
        return []

    @cached_property
    def surcharges(self) -> Floats:
        """What each pair pays besides its flow."""
        return np.zeros((len(self.classes), len(self.classes)))

    @cached_property
    def alignment_only(self) -> Floats:
        """The paper's baseline for each pair: every read at its best, whatever the coverage."""
        elsewhere = self.unmatched
        for template in self.paralog_templates:
            elsewhere = template.options.best_costs(elsewhere)
        best = [options.best_costs(elsewhere).astype(np.int16) for options in self.options]
        return summed_minima(np.array(best))

    def assign(self, genotype: Genotype) -> Assignment:
        return assign(self.templates(genotype) + self.paralog_templates, self.unmatched)
