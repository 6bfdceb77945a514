"""The best genotypes of all, by branch and bound.

A genotype's score is at least its alignment-only cost plus its surcharge, since no coverage cost
is negative. Genotypes are solved in order of that bound, and a solve stops as soon as its own
rising bound shows that the genotype is out of contention.
"""

import bisect
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from genarch.sage.assignment import Assignment, assign_within
from genarch.sage.model import Genotype, Model
from genarch.sequence.arrays import Floats, Indices

# Scores this close are equal: the flow's rounding stays well below it.
TIE = 0.01


@dataclass
class Ranking:
    """Every genotype with its score, or a lower bound on it where that was enough."""

    model: Model
    genotypes: Indices  # [genotype, copy]
    scores: Floats
    is_exact: NDArray[np.bool_]
    parts: dict[int, tuple[float, float, float]] = field(default_factory=dict)  # of exact rows
    solves: int = 0

    def genotype(self, row: int) -> Genotype:
        return tuple(self.genotypes[row].tolist())

    def settle(self, rows: Indices, keep: int, budget: int, ceiling: float = np.inf) -> None:
        """Makes the best `keep` of these rows exact, unless they lie above `ceiling`."""
        leaders = sorted(self.scores[rows[self.is_exact[rows]]].tolist())
        open_rows = rows[~self.is_exact[rows]]
        for row in open_rows[np.argsort(self.scores[open_rows], kind="stable")][:budget]:
            cutoff = min(leaders[keep - 1] if len(leaders) >= keep else np.inf, ceiling)
            if self.scores[row] > cutoff:
                break
            self._solve(int(row), cutoff + TIE)
            if self.is_exact[row]:
                bisect.insort(leaders, self.scores[row])

    def _solve(self, row: int, cutoff: float) -> None:
        genotype, model = self.genotype(row), self.model
        surcharge = model.surcharges[genotype[0], genotype[-1]]
        templates = model.templates(genotype) + model.paralog_templates
        found = assign_within(templates, model.unmatched, cutoff - surcharge)
        self.solves += 1
        if isinstance(found, Assignment):
            self.scores[row], self.is_exact[row] = found.cost + surcharge, True
            self.parts[row] = found.parts
        else:
            self.scores[row] = max(found + surcharge, self.scores[row])

    @property
    def order(self) -> Indices:
        """By score, but with the best solved genotype first even if the budget ran out."""
        best = self.scores[self.is_exact].min()
        return np.lexsort((~self.is_exact, np.maximum(self.scores, best + TIE)))

    @property
    def best(self) -> int:
        return int(
            np.argmax(self.is_exact & (self.scores <= self.scores[self.is_exact].min() + TIE))
        )

    @property
    def unproven_gap(self) -> float:
        """How much better than the best an unsolved genotype could be: 0 once it is proven."""
        return float(self.scores[self.is_exact].min() - self.scores.min())


def rank(model: Model, keep: int, budget: int) -> Ranking:
    """Solves at most `budget` flows to find the best `keep` genotypes."""
    count = len(model.classes)
    is_diploid = model.sample.ploidy == 2
    genotypes = np.column_stack(np.triu_indices(count) if is_diploid else [np.arange(count)])
    bounds = (model.alignment_only + model.surcharges)[genotypes[:, 0], genotypes[:, -1]]
    ranking = Ranking(model, genotypes, bounds, np.zeros(len(bounds), dtype=np.bool_))
    everything = np.arange(len(bounds))
    ranking.settle(everything, keep if is_diploid else count, budget)
    return ranking
