"""How deep a sample is on one copy, how that varies with GC content, and how much noise is left.

The fit must not lean on the call, or a wrong copy number would pass for noise. It starts from
the segments that every haplotype has exactly once, and then takes in the others that agree.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from genarch.sequence.arrays import Flags, Floats

_MIN_VARIATION, _MAX_VARIATION = 0.05, 1.0
# In a smaller core, one deletion of a few kb would set the depth.
_MIN_CORE_SEGMENTS, _MIN_CORE_BASES = 8, 24_000
# Prior spread of the log depth's level, slope and curvature, for each 10 points of GC.
_PRIOR_SPREAD = np.array([1000, 0.15, 0.05])
_ROUNDS = 4
_NEIGHBOURS = 4
_MAD_TO_SD = 1.4826
_OUTLIER_DEVIATIONS = 2.5


class Observed(NamedTuple):
    """One row a segment. A read with several equal places counts in part in each."""

    counts: Floats
    variances: Floats  # that counting noise alone gives, for each read counted
    bases: Floats
    gc: Floats
    is_core: Flags

    def take(self, rows: Flags) -> "Observed":
        return Observed._make(column[rows] for column in self)


@dataclass(frozen=True)
class Depth:
    density: float  # fragments for each base of one copy, at the typical GC content
    variation: float = _MIN_VARIATION  # of segments' depth, beyond counting noise
    typical_gc: float = 0.5
    gc_slope: float = 0  # of the log depth, for 10 points of GC
    gc_curvature: float = 0

    def expected(self, bases: Floats, gc: Floats) -> Floats:
        _, offset, square = self._terms(gc).T
        return self.density * bases * np.exp(self.gc_slope * offset + self.gc_curvature * square)

    def _terms(self, gc: Floats) -> Floats:
        offset = ((gc - self.typical_gc) * 10).clip(-2, 2)
        return np.column_stack([np.ones_like(offset), offset, offset**2])

    def refitted(self, observed: Observed) -> "Depth":
        """One Newton step of a log-linear fit that passes over outlying segments."""
        counts, variances, bases, gc, _ = observed
        expected, terms = self.expected(bases, gc), self._terms(gc)
        noise = variances + self.variation**2 * expected
        is_typical = (
            np.abs(counts - expected) <= _OUTLIER_DEVIATIONS * np.sqrt(expected * noise) + 2
        )
        weights = is_typical / noise
        current = np.array([0, self.gc_slope, self.gc_curvature])
        gradient = terms.T @ (weights * (counts - expected)) - current / _PRIOR_SPREAD**2
        curvature = terms.T * (weights * expected) @ terms + np.diag(_PRIOR_SPREAD**-2)
        level, slope, bend = (current + np.linalg.solve(curvature, gradient).clip(-1, 1)).tolist()
        return replace(
            self, density=self.density * float(np.exp(level)), gc_slope=slope, gc_curvature=bend
        )


def fit_depth(observed: Observed) -> Depth:
    observed = observed.take(observed.bases > 0)
    core = observed.take(observed.is_core)
    if len(core.counts) < _MIN_CORE_SEGMENTS or core.bases.sum() < _MIN_CORE_BASES:
        core = observed
    mean_density = (core.counts.sum() + 1) / core.bases.sum()
    density = max(float(np.median(core.counts / core.bases)), mean_density / 2)
    depth = Depth(density, typical_gc=float(np.median(observed.gc)))
    for _ in range(_ROUNDS):
        depth = replace(depth, variation=_variation(depth, core)).refitted(core)
    for _ in range(_ROUNDS):
        depth = depth.refitted(observed.take(_agrees_nearby(depth, observed)))
    return replace(depth, variation=_variation(depth, core))


def _agrees_nearby(depth: Depth, observed: Observed) -> Flags:
    """Copy number changes come in runs, which shows where single segments are too noisy to."""
    counts, expected = (
        np.convolve(values, np.ones(2 * _NEIGHBOURS + 1))[_NEIGHBOURS:-_NEIGHBOURS]
        for values in (observed.counts, depth.expected(observed.bases, observed.gc))
    )
    return np.abs(counts - expected) <= 0.1 * expected + np.sqrt(expected) / 2


def _variation(depth: Depth, observed: Observed) -> float:
    expected = depth.expected(observed.bases, observed.gc)
    spread = _MAD_TO_SD * np.median(np.abs(observed.counts / expected - 1))
    excess = spread**2 - np.median(observed.variances / expected)
    return float(np.sqrt(np.clip(excess, _MIN_VARIATION**2, _MAX_VARIATION**2)))
