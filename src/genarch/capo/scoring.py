"""Two ways to score the steps of a map alignment: SOMA's, and a likelihood ratio."""

import math
from dataclasses import dataclass

import numpy as np

from genarch.capo.alignment import NO_MATCHES, REACH, Matches, Track, align, lay_out
from genarch.capo.error_model import ErrorModel
from genarch.capo.settings import Soma
from genarch.formats.maps.records import KB, RestrictionMap
from genarch.sequence.arrays import Floats

CUT_PENALTY = 1.5
STRAIGHT = 1e20  # a curvature so great that only the straight part of the misfit counts

PRIVATE = 0.25  # the share of sites that only one of two related maps has
INDEL_CHANCE = 0.1  # that an insertion or deletion changed a step's size
INDEL_SIZE = 3 * KB
STRETCH = 0.1  # the error in proportion to size, as a fraction of C: 1% at C = 0.1
MAX_EMPTY_REWARD = 3.0  # sites cluster, so long empty stretches are less rare than Poisson says
START_CHANCE = 0.04  # that an alignment starts at a given site of the query
RELATED_ODDS = 100  # two maps align only if that is so much likelier than chance


@dataclass(frozen=True)
class SomaScoring:
    """The appendix: 1 - |L1 - L2| / budget - 1.5 * (1 - P(d)) for each unmatched cut."""

    errors: ErrorModel
    soma: Soma

    def skip_cost(self, unresolved: Floats) -> Floats:
        """Return the cost of passing over a cut that the other map misses with this chance."""
        return CUT_PENALTY * (1 - unresolved)

    def query_scores(self, size: Floats, densities: tuple[float, float]) -> tuple[Floats, ...]:
        """Return the reward, curvature, outlier and slope that `align` takes."""
        budget = self.soma.deviations * self.errors.deviation(size)
        return np.ones_like(size), np.full_like(size, STRAIGHT), np.zeros_like(size), 1 / budget

    def thresholds(self, query_columns: int, target_columns: int) -> tuple[float, float]:
        """Return the threshold and the least total that `align` takes."""
        return self.soma.min_score, 0.0


@dataclass(frozen=True)
class LikelihoodScoring:
    """The log odds that two maps are related rather than two independent Poisson processes.

    With site densities r1 <= r2 and a share q of private sites, a step of size L that passes over
    n sites has odds (1 - q) / r2 * exp((1 - q) r1 L) * q^n * f(L1 - L2). The density f is normal
    for sizing errors, with an exponential tail for insertions and deletions.
    """

    errors: ErrorModel

    def skip_cost(self, unresolved: Floats) -> Floats:
        # Of two cuts too close to tell apart, either may be the one that is lost.
        return -np.log(PRIVATE + (1 - PRIVATE) * unresolved / 2)

    def query_scores(self, size: Floats, densities: tuple[float, float]) -> tuple[Floats, ...]:
        stretch = STRETCH * self.errors.sizing * size
        variance = 2 * (self.errors.deviation(size) ** 2 + stretch**2 + 1)
        peak = np.log((1 - INDEL_CHANCE) / np.sqrt(2 * np.pi * variance))
        empty = np.minimum((1 - PRIVATE) * min(densities) * size, MAX_EMPTY_REWARD)
        reward = peak + math.log((1 - PRIVATE) / max(densities)) + empty
        outlier = peak - math.log(INDEL_CHANCE / (2 * INDEL_SIZE))
        return reward, 0.5 / variance, outlier, np.full_like(size, 1 / INDEL_SIZE)

    def thresholds(self, query_columns: int, target_columns: int) -> tuple[float, float]:
        """An alignment pays for where it starts, and the pair for the sites where none does.

        The pair pays half, because the best chain holds only part of the odds of all chains.
        """
        start = math.log(target_columns / START_CHANCE)
        return start, query_columns * START_CHANCE / 2 + math.log(RELATED_ODDS)


Scoring = SomaScoring | LikelihoodScoring


class AlignableMap:
    """A map with the part of its scores that is the same for every partner."""

    def __init__(self, restriction_map: RestrictionMap, scoring: Scoring) -> None:
        self.map, self.scoring = restriction_map, scoring
        self.density = restriction_map.site_count / restriction_map.length
        self.track = lay_out(restriction_map)
        self.size = np.maximum(np.nan_to_num(self.track.span), 1.0)
        self.as_target = np.array([self.size, _skip_costs(self.track, scoring)], dtype=np.float32)

    def align_to(self, target: "AlignableMap") -> Matches:
        if not self.density or not target.density:
            return NO_MATCHES
        size = self.size[:, : self.track.forward_columns]
        reward, *misfit = self.scoring.query_scores(size, (self.density, target.density))
        reward = reward - self.as_target[1, :, : self.track.forward_columns]
        query = np.array([size, reward, *misfit], dtype=np.float32)
        thresholds = self.scoring.thresholds(self.track.forward_columns, len(target.track.site))
        return align(query, target.as_target, *thresholds)


def _skip_costs(track: Track, scoring: Scoring) -> Floats:
    """Sum the cost of the sites inside each span, each by its distance to the nearer end."""
    costs = np.zeros_like(track.span)
    for step in range(REACH):
        for inner in range(step):
            distance = np.minimum(track.span[inner], track.span[step] - track.span[inner])
            costs[step] += scoring.skip_cost(scoring.errors.unresolved(distance))
    return np.where(np.isnan(track.span), np.inf, costs)
