"""The cheapest assignment of reads to the segments of one or more haplotypes.

Each read goes to at most one segment, or pays its unmatched penalty. The flow works in whole
multiples of 1 / SCALE, so it is exact; costs are reported from the assignment, unrounded.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from genarch.jit import kernel
from genarch.sage.coverage_costs import CoverageCost
from genarch.sage.flow import INFINITE, Network, solve
from genarch.sequence.arrays import Floats, Indices, offsets_of, ranges

SCALE = 1 << 20
UNMATCHED = -1
_STEEPEST = 1 << 44  # keeps sums over all reads inside 64 bits


@dataclass(frozen=True)
class Options:
    """The segments of one haplotype that each read can go to, in order of read."""

    reads: NDArray[np.int32]
    segments: NDArray[np.int32]
    costs: NDArray[np.int32]

    def take(self, rows: np.ndarray) -> Self:
        return type(self)(self.reads[rows], self.segments[rows], self.costs[rows])

    def best_costs(self, unmatched: Indices) -> Indices:
        best = unmatched.copy()
        np.minimum.at(best, self.reads, self.costs.astype(np.int64))
        return best


@dataclass(frozen=True)
class Template:
    """One haplotype's options and coverage costs, ready to be combined with another's."""

    options: Options
    expected: Floats
    coverage_cost: CoverageCost
    capacities: Indices
    marginals: Indices
    held: Indices  # reads that are in each segment already, and in no option
    least_cost: float = 0  # what no assignment avoids, and none is charged

    @classmethod
    def of(
        cls, options: Options, expected: Floats, cost: CoverageCost, held: Indices | None = None
    ) -> Self:
        capacities = np.bincount(options.segments, minlength=len(expected))
        before = np.zeros_like(capacities) if held is None else held
        segments, counts = ranges(before, capacities)
        steps = cost.step(counts, expected[segments])
        marginals = (steps * SCALE).clip(-_STEEPEST, _STEEPEST).round().astype(np.int64)
        least = 0 if held is None else cost(held, expected).sum() + steps.clip(max=0).sum()
        return cls(options, expected, cost, capacities, marginals, before, least)

    def cost(self, counts: Indices | int) -> float:
        return float(self.coverage_cost(self.held + counts, self.expected).sum() - self.least_cost)

    @cached_property
    def empty_cost(self) -> float:
        return self.cost(0)


@dataclass(frozen=True)
class Assignment:
    copies: Indices  # for each read, which of the templates it went to, or UNMATCHED
    options: Indices  # and which row of that template's options
    counts: list[Indices]  # reads in each segment of each template
    alignment_cost: float
    unmatched_cost: float
    coverage_cost: float

    @property
    def parts(self) -> tuple[float, float, float]:
        return self.alignment_cost, self.unmatched_cost, self.coverage_cost

    @property
    def cost(self) -> float:
        return sum(self.parts)


def assign(templates: Sequence[Template], unmatched: Indices) -> Assignment:
    assignment = assign_within(templates, unmatched, np.inf)
    assert isinstance(assignment, Assignment)
    return assignment


def assign_within(
    templates: Sequence[Template], unmatched: Indices, cutoff: float
) -> Assignment | float:
    """The optimum; or, once that is sure to cost more than `cutoff`, a lower bound on its cost."""
    empty_cost = sum(template.empty_cost for template in templates)
    network, option_of_arc = _network(templates, unmatched)
    bound, chosen = solve(network, int(min((cutoff - empty_cost) * SCALE, INFINITE)))
    if chosen is None:
        return bound / SCALE + empty_cost
    rows = option_of_arc[chosen]
    first_rows = offsets_of(np.array([len(template.options.reads) for template in templates]))
    copies = np.searchsorted(first_rows, rows, "right") - 1
    options = np.where(copies == UNMATCHED, UNMATCHED, rows - first_rows[copies])
    counts, alignment_cost, coverage_cost = [], 0.0, 0.0
    for copy, template in enumerate(templates):
        own = options[copies == copy]
        counts.append(np.bincount(template.options.segments[own], minlength=len(template.expected)))
        alignment_cost += float(template.options.costs[own].sum())
        coverage_cost += template.cost(counts[-1])
    unmatched_cost = float(unmatched[copies == UNMATCHED].sum())
    return Assignment(copies, options, counts, alignment_cost, unmatched_cost, coverage_cost)


def best_place_counts(templates: Sequence[Template], unmatched: Indices) -> list[Floats]:
    """Reads in each segment if each just goes to its best place, split evenly among ties."""
    best = np.min([template.options.best_costs(unmatched) for template in templates], axis=0)
    chosen = [t.options.take(t.options.costs == best[t.options.reads]) for t in templates]
    ties = np.bincount(np.concatenate([options.reads for options in chosen]))
    return [
        np.bincount(options.segments, 1 / ties[options.reads], len(template.expected)).astype(float)
        for template, options in zip(templates, chosen, strict=True)
    ]


def _network(templates: Sequence[Template], unmatched: Indices) -> tuple[Network, Indices]:
    """The network, and for each arc its row among all the templates' options."""
    first_segments = offsets_of(np.array([len(template.expected) for template in templates]))
    shifted = zip(templates, first_segments.tolist(), strict=False)
    options = (
        np.concatenate([template.options.reads for template in templates]),
        np.concatenate([template.options.segments + first for template, first in shifted]),
        np.concatenate([template.options.costs for template in templates]),
    )
    ends = offsets_of(np.array([len(template.options.reads) for template in templates]))
    first_marginals = offsets_of(np.concatenate([template.capacities for template in templates]))
    marginals = np.concatenate([template.marginals for template in templates])
    arcs = np.empty((4, ends[-1] + len(unmatched)), dtype=np.int64)
    first_arcs = np.zeros(len(unmatched) + 1, dtype=np.int64)
    _useful_arcs(options, ends, unmatched, first_marginals, marginals, first_arcs, arcs)
    reads, segments, costs, rows = arcs[:, : first_arcs[-1]]
    return Network(first_arcs, reads, segments, costs, first_marginals, marginals), rows


@kernel
def _useful_arcs(
    options: tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.int32]],
    ends: Indices,
    unmatched: Indices,
    first_marginals: Indices,
    marginals: Indices,
    first_arcs: Indices,
    arcs: Indices,
) -> None:
    """Merges the templates' options, read by read.

    An option is useless if, even into an empty segment, it costs more than another into a full one.
    """
    reads, segments, costs = options
    next_rows = ends[:-1].copy()
    count = 0
    for read in range(len(unmatched)):
        dearest = unmatched[read] * SCALE
        for copy in range(len(next_rows)):
            row = next_rows[copy]
            while row < ends[copy + 1] and reads[row] == read:
                when_full = marginals[first_marginals[segments[row] + 1] - 1]
                dearest = min(dearest, costs[row] * SCALE + when_full)
                row += 1
        for copy in range(len(next_rows)):
            row = next_rows[copy]
            while row < ends[copy + 1] and reads[row] == read:
                if costs[row] * SCALE + marginals[first_marginals[segments[row]]] <= dearest:
                    arcs[0, count], arcs[1, count] = read, segments[row]
                    arcs[2, count], arcs[3, count] = costs[row] * SCALE, row
                    count += 1
                row += 1
            next_rows[copy] = row
        if unmatched[read] * SCALE == dearest:
            arcs[0, count], arcs[1, count] = read, len(first_marginals) - 1
            arcs[2, count], arcs[3, count] = dearest, UNMATCHED
            count += 1
        first_arcs[read + 1] = count
