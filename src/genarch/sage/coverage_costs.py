"""What it costs for a segment to hold some count of reads when another is expected.

Every cost is convex in the count and never negative. The search's lower bounds rely on both.
"""

import math
from dataclasses import dataclass

import numpy as np

from genarch.errors import InputError
from genarch.sage.settings import PaperTerms
from genarch.sequence.arrays import Floats, Indices

# Keeps logarithms finite in a segment where nothing is expected, such as a run of N.
_LEAST_EXPECTED = 0.01


class CoverageCost:
    def __call__(self, counts: Indices, expected: Floats) -> Floats:
        raise NotImplementedError

    def step(self, counts: Indices, expected: Floats) -> Floats:
        """The cost of one read more."""
        return self(counts + 1, expected) - self(counts, expected)


@dataclass(frozen=True)
class Polynomial(CoverageCost):
    """weight * |count - expected| ** exponent. The paper's cost is the default."""

    exponent: float = 2
    weight: float = 1

    def __post_init__(self) -> None:
        if self.exponent < 1:
            raise InputError(f"An exponent of {self.exponent} is not convex. Use 1 or more.")

    def __call__(self, counts: Indices, expected: Floats) -> Floats:
        return self.weight * np.abs(counts - expected) ** self.exponent


@dataclass(frozen=True)
class CountLikelihood(CoverageCost):
    """weight * how much less likely the count is than the likeliest one, in nats.

    Counts are negative binomial, with variance = mean + (variation * mean) ** 2. No variation
    makes them Poisson.
    """

    variation: float = 0
    weight: float = 1

    def __post_init__(self) -> None:
        if not 0 <= self.variation <= 1:
            raise InputError(f"A variation of {self.variation} is not convex. Use 0 to 1.")

    def step(self, counts: Indices, expected: Floats) -> Floats:
        mean, excess = np.maximum(expected, _LEAST_EXPECTED), self.variation**2
        odds = (counts + 1) * (1 + excess * mean) / (mean * (1 + excess * counts))
        return self.weight * np.log(odds)

    def __call__(self, counts: Indices, expected: Floats) -> Floats:
        mean, excess = np.maximum(expected, _LEAST_EXPECTED), self.variation**2
        likeliest = np.floor(mean * (1 - excess)).astype(np.int64)
        steps = np.arange(math.ceil(max(np.max(counts, initial=0), np.max(mean, initial=0))))
        summed = np.concatenate([[0], np.cumsum(np.log((steps + 1) / (1 + excess * steps)))])
        slope = np.log(1 / mean + excess)
        return self.weight * (summed[counts] - summed[likeliest] + (counts - likeliest) * slope)


@dataclass(frozen=True)
class Lenient(CoverageCost):
    """A likelihood whose first nat costs a tenth as much as the later ones.

    Sampling noise mostly stays within that nat, and a wrong copy number doesn't.
    """

    variation: float
    weight: float

    def __call__(self, counts: Indices, expected: Floats) -> Floats:
        nats = CountLikelihood(self.variation)(counts, expected)
        return self.weight * (nats - 0.9 * np.minimum(nats, 1))


def paper_cost(terms: PaperTerms) -> CoverageCost:
    if terms.coverage_cost == "poisson":
        return CountLikelihood(weight=terms.coverage_weight)
    exponents = {"linear": 1, "quadratic": 2, "polynomial": terms.exponent}
    return Polynomial(exponents[terms.coverage_cost], terms.coverage_weight)
