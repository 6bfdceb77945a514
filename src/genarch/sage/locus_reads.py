"""Which of a sample's reads come from the scored part of the locus, and where each can go.

A read that fits no haplotype well, or fits a flank better, comes from elsewhere and is left out.
The others' costs count from their best place on the whole panel, which cancels sequencing errors
and the sample's own variants.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from genarch.mapping.pairing import LONE_MATE_PENALTY, Inserts, PairPlacements
from genarch.sage.assignment import Options
from genarch.sage.model import Sample
from genarch.sage.segments import OUTSIDE, Segments
from genarch.sage.settings import RobustSettings
from genarch.sequence.arrays import Indices

TYPICAL_MISMATCH = 5
_NO_PLACE = 10_000
# A read that fits a flank only this much better may still be from inside.
_FLANK_MARGIN = 10


class LocusReads:
    """Reads are numbered in the order of `fragments`. Lists follow `haplotypes`."""

    def __init__(
        self,
        sample: Sample,
        haplotypes: Sequence[int],
        segments: Sequence[Segments],
        settings: RobustSettings,
    ) -> None:
        self.sample, self.haplotypes, self.segments = sample, haplotypes, segments
        self.insert_costs = _insert_costs(sample.inserts, sample.longest_insert)
        inside, flank = np.full((2, len(sample.fragment_bases)), _NO_PLACE, dtype=np.int32)
        found = []
        for member in range(len(haplotypes)):
            options = self._all_options(member)[0]
            is_inside = options.segments != OUTSIDE
            found.append(options.take(is_inside & (options.costs < _NO_PLACE)))
            np.minimum.at(inside, found[-1].reads, found[-1].costs)
            np.minimum.at(flank, options.reads[~is_inside], options.costs[~is_inside])
        placed = inside[inside < LONE_MATE_PENALTY]
        from_errors = 2 * float(np.median(placed)) if len(placed) else 0
        per_base = settings.robust.max_divergence * TYPICAL_MISMATCH
        self.cost_limits = from_errors + per_base * sample.fragment_bases
        is_scored = (inside <= self.cost_limits) & (inside < flank + _FLANK_MARGIN)
        self.fits_panel = np.minimum(inside, flank) <= self.cost_limits
        self.fragments = np.flatnonzero(is_scored)
        self.best_costs = inside[is_scored]
        # Left unmatched, a read can still be explained by a flank.
        penalties = np.minimum(sample.penalties(settings.unmatched_penalty), flank - inside)
        self.unmatched = penalties[is_scored].clip(min=0)
        self._read_of = np.where(is_scored, np.cumsum(is_scored) - 1, -1).astype(np.int32)
        self.options = [self._scored(found.pop(0))[0] for _ in haplotypes]

    def option_places(self, member: int) -> PairPlacements:
        options, places = self._all_options(member)
        return places.take(self._scored(options)[1])

    def _all_options(self, member: int) -> tuple[Options, PairPlacements]:
        places = self.sample.places(self.haplotypes[member], self.insert_costs, _NO_PLACE)
        segments = self.segments[member].holding(places.middles)
        return Options(places.fragments, segments, places.costs), places

    def _scored(self, options: Options) -> tuple[Options, Indices]:
        """The scored reads' options that beat being unmatched, and their rows."""
        rows = np.flatnonzero((self._read_of[options.reads] >= 0) & (options.segments != OUTSIDE))
        reads = self._read_of[options.reads[rows]]
        costs = options.costs[rows] - self.best_costs[reads]
        near = costs <= self.unmatched[reads]
        return Options(reads[near], options.segments[rows[near]], costs[near]), rows[near]


def _insert_costs(inserts: Inserts, longest: int) -> NDArray[np.int32]:
    """Free within two deviations of the median, then one for each nat, up to two mismatches."""
    surprise = ((np.arange(longest + 1) - inserts.median) / inserts.deviation) ** 2 / 2
    return (surprise - 2).clip(0, 2 * TYPICAL_MISMATCH).astype(np.int32)
