"""Which of a sample's reads come from the scored part of the locus, and where each can go.

A read that fits no haplotype well, or fits a flank or a paralog better, comes from elsewhere and is
left out. The others' costs count from their best place on the whole panel, which cancels sequencing
errors and the sample's own variants.
"""

from collections.abc import Sequence

import numpy as np

from genarch.mapping.pairing import LONE_MATE_PENALTY, PairPlacements
from genarch.sage.assignment import Options
from genarch.sage.model import NO_PLACE, TYPICAL_MISMATCH, Sample
from genarch.sage.paralogs import CLEAR_COST, Paralog, share_out
from genarch.sage.segments import OUTSIDE, Segments
from genarch.sage.settings import RobustSettings
from genarch.sequence.arrays import Flags, Floats, Indices

# A read that fits a flank only this much better may still be from inside.
_FLANK_MARGIN = 10


class LocusReads:
    """Reads are numbered in the order of `fragments`. Lists follow `haplotypes`."""

    def __init__(
        self,
        sample: Sample,
        haplotypes: Sequence[int],
        segments: Sequence[Segments],
        segment_length: int,
        settings: RobustSettings,
    ) -> None:
        self.sample, self.haplotypes, self.segments = sample, haplotypes, segments
        inside, flank, on_paralogs = np.full((3, len(sample.fragment_bases)), NO_PLACE, np.int32)
        found = []
        for member in range(len(haplotypes)):
            options = self._all_options(member)[0]
            is_inside = options.segments != OUTSIDE
            found.append(options.take(is_inside & (options.costs < NO_PLACE)))
            np.minimum.at(inside, found[-1].reads, found[-1].costs)
            np.minimum.at(flank, options.reads[~is_inside], options.costs[~is_inside])
        placed = inside[inside < LONE_MATE_PENALTY]
        self.cost_of_errors = 2 * float(np.median(placed)) if len(placed) else 0
        per_base = settings.robust.max_divergence * TYPICAL_MISMATCH
        self.cost_limits = limits = self.cost_of_errors + per_base * sample.fragment_bases

        self.paralogs = [
            Paralog.of(sample, number, segment_length, limits)
            for number in range(len(sample.panel.paralogs))
        ]
        for paralog in self.paralogs:
            np.minimum.at(on_paralogs, paralog.options.reads, paralog.options.costs)
        on_locus = np.minimum(inside, flank)
        self.is_of_paralog = on_paralogs + CLEAR_COST < on_locus
        self.fits_paralog = on_paralogs <= np.minimum(on_locus + CLEAR_COST, limits)
        self.fits_panel = (on_locus <= limits) & ~self.is_of_paralog
        is_scored = (inside <= limits) & (inside < flank + _FLANK_MARGIN) & ~self.is_of_paralog

        self.fragments, self._on_locus, self._is_scored = (
            np.flatnonzero(is_scored),
            on_locus,
            is_scored,
        )
        self.shares = self.shared_out(0)[0]
        self.best_costs = inside[is_scored]
        # Left unmatched, a read can still be explained by a flank.
        penalties = np.minimum(sample.penalties(settings.unmatched_penalty), flank - inside)
        self.unmatched = penalties[is_scored].clip(min=0)
        self._read_of = np.where(is_scored, np.cumsum(is_scored) - 1, -1).astype(np.int32)
        self.options = [self._scored(found.pop(0))[0] for _ in haplotypes]

    @property
    def is_elsewhere(self) -> Flags:
        """The fragments of a paralog, known or not."""
        is_foreign = self.sample.is_foreign
        return self.is_of_paralog if is_foreign is None else self.is_of_paralog | is_foreign

    def shared_out(self, further_costs: Floats | float) -> tuple[Floats, list[Floats]]:
        """The chance that each read is the locus's, and that each option on a paralog is true.

        On the locus, the reads cost so much more than at their best place in the panel.
        """
        on_locus = self._on_locus.astype(float)
        on_locus[self.fragments] += further_costs
        bases = max(np.median([own.lengths.sum() for own in self.segments]), 1)
        ours, theirs = share_out(self.paralogs, on_locus, self._is_scored, bases)
        return ours[self.fragments], theirs

    def option_places(self, member: int) -> PairPlacements:
        options, places = self._all_options(member)
        return places.take(self._scored(options)[1])

    def paralog_options(self, paralog: Paralog) -> Options:
        """Of the scored reads. A cost is below 0 where the paralog fits a little better."""
        options = self._scored(paralog.options)[0]
        return options.take(options.costs <= CLEAR_COST)

    def _all_options(self, member: int) -> tuple[Options, PairPlacements]:
        places = self.sample.places(self.haplotypes[member], self.sample.insert_costs, NO_PLACE)
        segments = self.segments[member].holding(places.middles)
        return Options(places.fragments, segments, places.costs), places

    def _scored(self, options: Options) -> tuple[Options, Indices]:
        """The scored reads' options that beat being unmatched, and their rows."""
        rows = np.flatnonzero((self._read_of[options.reads] >= 0) & (options.segments != OUTSIDE))
        reads = self._read_of[options.reads[rows]]
        costs = options.costs[rows] - self.best_costs[reads]
        near = costs <= self.unmatched[reads]
        return Options(reads[near], options.segments[rows[near]], costs[near]), rows[near]
