"""The SAGE score of a set of drafts, comparable from one set to the next. Lower is better.

It has the robust model's terms: the flow's alignment, unmatched and coverage costs, and the allele
term, which asks that every copy of an allele has reads. But costs are the aligner's own, not
counted from a panel's best, and the reads are the same for all drafts.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from genarch.mapping.pairing import Inserts, PairPlacements, pair_mates
from genarch.reconstruct.edits import STRUCTURAL_SIZE, Change, edits_on, spans_after, spans_before
from genarch.reconstruct.remapping import Remapper
from genarch.sage.assignment import UNMATCHED, Options, Template, assign
from genarch.sage.coverage_costs import CountLikelihood
from genarch.sage.depth import Depth
from genarch.sage.model import TYPICAL_MISMATCH
from genarch.sage.segments import OUTSIDE, Segments, landmark_segments
from genarch.sequence.arrays import Floats, Indices, Int32s, overlaps
from genarch.sequence.dna import Codes
from genarch.sequence.reads import Reads

# For a nat of coverage or of the allele term. Genotyping weighs coverage far higher, lest SNPs
# outvote a gene; here they are mended instead.
WEIGHT = 3
_CROSSING_BASES, _MIN_CROSSING_PAIRS = 40, 2
_MAX_NATS = 700  # beyond this, a likelihood underflows
_LONE = 10_000
_RIVAL_COST = 2 * TYPICAL_MISMATCH


@dataclass(frozen=True)
class Library:
    """What genotyping measured on the sample."""

    depth: Depth
    inserts: Inserts
    insert_costs: Int32s
    segment_length: int


class CopyFit(NamedTuple):
    places: PairPlacements  # all that beat being unmatched
    assigned: PairPlacements
    segments: Segments
    expected: Floats
    counts: Indices
    coverage_costs: Floats

    def expected_in(self, spans: Indices) -> Floats:
        cuts = np.append(self.segments.starts[0], self.segments.ends)
        totals = np.interp(spans, cuts, np.append(0, np.cumsum(self.expected)))
        return totals[:, 1] - totals[:, 0]


@dataclass(frozen=True)
class Fit:
    copies: list[CopyFit]
    best_costs: Indices  # of each fragment, wherever the flow put it
    fragment_scores: Floats
    paralog_cost: float  # of their coverage

    @property
    def score(self) -> float:
        by_copy = (copy.coverage_costs.sum() + WEIGHT * copy.expected.sum() for copy in self.copies)
        return float(self.fragment_scores.sum() + sum(by_copy) + self.paralog_cost)


class _Placed(NamedTuple):
    """The reads on one sequence."""

    places: PairPlacements
    segments: Segments
    holding: Int32s  # each place's segment
    template: Template
    copies: float


class Scorer:
    def __init__(
        self,
        reads: Reads,
        unmatched: Indices,
        library: Library,
        paralogs: Sequence[tuple[Codes, float]] = (),
    ) -> None:
        """The paralogs, each with its copies, are in every flow and never change."""
        self.reads, self.unmatched, self.library = reads, unmatched, library
        self._remapper = Remapper(reads)
        self._paralogs = self._placed(*zip(*paralogs, strict=True)) if paralogs else []

    def fit(self, sequences: Sequence[Codes]) -> Fit:
        placed = self._placed(sequences, [1] * len(sequences)) + self._paralogs
        best, at_ends = self.unmatched.copy(), self.unmatched.copy()
        support = np.exp(-np.minimum(self.unmatched, _MAX_NATS))
        for own, _, held, _, copies in placed:
            costs = own.costs.astype(np.int64)
            np.minimum.at(best, own.fragments, costs)
            np.minimum.at(at_ends, own.fragments[held == OUTSIDE], costs[held == OUTSIDE])
            support += copies * np.bincount(own.fragments, np.exp(-costs), len(support))
        flow = assign([each.template for each in placed], at_ends)
        costs, fits = at_ends.copy(), []
        for copy, (own, segments, held, template, _) in enumerate(placed):
            rows = np.flatnonzero(held != OUTSIDE)[flow.options[flow.copies == copy]]
            costs[own.fragments[rows]] = own.costs[rows]
            is_end = (held == OUTSIDE) & (own.costs == at_ends[own.fragments])
            end_rows = np.flatnonzero(is_end & (flow.copies[own.fragments] == UNMATCHED))
            assigned, counts = own.take(np.append(rows, end_rows)), flow.counts[copy]
            coverage = template.coverage_cost(counts, template.expected)
            fits.append(CopyFit(own, assigned, segments, template.expected, counts, coverage))
        elsewhere = sum(fit.coverage_costs.sum() for fit in fits[len(sequences) :])
        return Fit(fits[: len(sequences)], best, costs - WEIGHT * np.log(support), elsewhere)

    def places(self, sequences: Sequence[Codes]) -> list[PairPlacements]:
        lengths, insert_costs = self.reads.bases.lengths, self.library.insert_costs
        paired = (
            pair_mates(h, lengths, insert_costs, _LONE) for h in self._remapper.hits(sequences)
        )
        return [own.take(own.costs < self.unmatched[own.fragments]) for own in paired]

    def _placed(self, sequences: Sequence[Codes], copies: Sequence[float]) -> list[_Placed]:
        library, placed = self.library, []
        for codes, own, count in zip(sequences, self.places(sequences), copies, strict=True):
            # Coverage isn't scored near the ends, which lose the pairs that hang over them.
            margin = min(library.inserts.longest, len(codes) // 4)
            cut = landmark_segments(codes, margin, len(codes) - margin, library.segment_length)
            held = cut.holding(own.middles)
            options = Options(own.fragments, held, own.costs).take(held != OUTSIDE)
            expected = count * library.depth.expected(*cut.composition(codes))
            cost = CountLikelihood(library.depth.variation, WEIGHT)
            placed.append(_Placed(own, cut, held, Template.of(options, expected, cost), count))
        return placed


class Credit(NamedTuple):
    gain: float
    support: int  # the fragments at the change that it explains better


def credits(changes: Sequence[Change], before: Fit, after: Fit) -> list[Credit]:
    """Each change's share of the gain: that of the fragments and segments which it touches.

    What several changes touch is split evenly among them.
    """
    gains, touches = np.zeros(len(changes)), []
    for copy in range(len(before.copies)):
        numbered = edits_on(copy, changes)
        edits = [edit for edit, _ in numbered]
        owners = np.array([number for _, number in numbered], dtype=np.int64)
        for fit, spans, sign in ((before, spans_before(edits), 1), (after, spans_after(edits), -1)):
            own = fit.copies[copy]
            near = own.places.costs <= fit.best_costs[own.places.fragments] + _RIVAL_COST
            places = own.places.take(near)
            rows, touched = overlaps(places.lefts, places.rights, *spans.T)
            touches.append(np.column_stack([places.fragments[rows], owners[touched]]))
            rows, touched = overlaps(own.segments.starts, own.segments.ends + 1, *spans.T)
            pairs = np.column_stack([rows, owners[touched]])
            gains += sign * _shares(own.coverage_costs, pairs, len(changes))[0]
            gains += sign * WEIGHT * np.bincount(owners, own.expected_in(spans), len(changes))
    improvements = before.fragment_scores - after.fragment_scores
    shares, support = _shares(improvements, np.vstack(touches), len(changes))
    return list(map(Credit, (gains + shares).tolist(), support.tolist()))


def is_joined(changes: Sequence[Change], after: Fit) -> list[bool]:
    """Whether read pairs cross both ends of each large insertion in each change.

    Reads of a mobile element elsewhere in the genome would otherwise pay for putting it in here.
    """
    joined = [True] * len(changes)
    for copy, own in enumerate(after.copies):
        numbered = edits_on(copy, changes)
        spans = spans_after([edit for edit, _ in numbered])
        lefts, rights = own.places.lefts + _CROSSING_BASES, own.places.rights - _CROSSING_BASES
        for (edit, number), span in zip(numbered, spans.tolist(), strict=True):
            if len(edit.inserted) >= STRUCTURAL_SIZE:
                crossing = (np.count_nonzero((lefts < at) & (rights > at)) for at in span)
                joined[number] &= bool(min(crossing) >= _MIN_CROSSING_PAIRS)
    return joined


def _shares(values: Floats, pairs: Indices, changes: int) -> tuple[Floats, Indices]:
    """Each change's share of the values, by (row, change) pairs, and how many are above 1."""
    rows, owners = np.divmod(np.unique(pairs[:, 0] * changes + pairs[:, 1]), changes)
    shares = np.bincount(owners, values[rows] / np.bincount(rows)[rows], changes)
    return shares.astype(float), np.bincount(owners[values[rows] > 1], minlength=changes)
