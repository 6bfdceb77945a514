"""The depth of the locus's own reads, when many of its reads are diverged.

A new allele beside a known one looks much like a known pair beside two copies of a paralog: half of
the reads are diverged. What tells them apart is a third allele, reads further from the panel than
its haplotypes are from each other, and whether the depth is more even with those reads or without.
"""

from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np

from genarch.sage.assignment import Options
from genarch.sage.robust import ALLELIC_COST, RobustModel
from genarch.sage.segments import OUTSIDE, Segments
from genarch.sequence.arrays import Flags, Floats

_WINDOW, _READS_IN_A_WINDOW = 400, 15
_SAME_DEPTH, _TWICE_THE_DEPTH = 1.2, 1.6
_LEAST_KNOWN_SHARE = 0.3
_SOME_DIVERGED, _MUCH_OF_THE_LOCUS = 0.12, 0.25
_MORE_EVEN = 0.6
_MIN_HAPLOTYPES, _BEYOND = 5, 3  # to show the panel's diversity, and times that
_DIVERGED_SHARE, _BALANCE = 0.3, 0.4


class Windows(NamedTuple):
    """One haplotype, cut finer than its segments."""

    spans: Segments
    options: Options
    shape: Floats  # the reads that each expects, up to a factor

    @classmethod
    def of(cls, model: RobustModel, member: int) -> Self:
        start, end = model.segments[member].starts[0], model.segments[member].ends[-1]
        count = int((end - start) / max(_WINDOW, _READS_IN_A_WINDOW / model.depth.density)) + 1
        spans = Segments.between(np.linspace(start, end, count + 1).astype(int))
        holding = spans.holding(model.option_places(member).middles)
        options = replace(model.options[member], segments=holding).take(holding != OUTSIDE)
        codes = model.sample.panel.sequences[model.classes[member][0]]
        return cls(spans, options, model.depth.expected(*spans.composition(codes)) + 1e-9)

    def tally(self, weights: Floats | Flags) -> Floats:
        options = self.options
        return np.bincount(options.segments, weights[options.reads], len(self.shape)).astype(float)


def find_baseline(
    model: RobustModel, copies: list[Windows], is_diverged: Flags, is_new: Flags
) -> tuple[float, bool]:
    """The factor for the windows' shapes, and whether half of it would fit the reads as well."""
    if model.sample.depth:
        return 1, False
    options = model.on_guide([copy.options for copy in copies])
    near = [copy._replace(options=own) for copy, own in zip(copies, options, strict=True)]
    places = np.bincount(np.concatenate([own.reads for own in options]), None, len(is_new))
    shares, shape = model.shares[0] / places.clip(min=1), np.hstack([c.shape for c in near])
    everything, known = (
        np.hstack([c.tally(w) for c in near]) for w in (shares, shares * ~is_diverged)
    )
    with_all, without = float(np.median(everything / shape)), float(np.median(known / shape))
    # Elsewhere a paralog may be so like the locus that its reads pass for known ones.
    is_mixed = known < (1 - _SOME_DIVERGED) * everything
    beside = with_all
    if is_mixed.mean() >= _MUCH_OF_THE_LOCUS:
        old = np.hstack([copy.tally(shares * ~is_new) for copy in near])
        beside = float(np.median((old / shape)[is_mixed]))
    if not _LEAST_KNOWN_SHARE * with_all < beside < with_all / _SAME_DEPTH:
        return with_all, False
    if _has_a_third_allele(model, copies[0], is_diverged, is_new):
        return beside, False
    if _are_beyond_the_panel(model, is_diverged):
        return beside, False
    if _unevenness(known, without * shape) < _MORE_EVEN * _unevenness(everything, with_all * shape):
        return without, False
    return with_all, with_all > _TWICE_THE_DEPTH * without


def _has_a_third_allele(
    model: RobustModel, first: Windows, is_diverged: Flags, is_new: Flags
) -> bool:
    """Whether both of the guide's haplotypes have reads of their own where the diverged lie."""
    one, other = (model.options[model.guide[n]].best_costs(model.unmatched) for n in (0, -1))
    is_shared = first.tally(is_diverged) > _DIVERGED_SHARE * first.tally(np.ones_like(is_new))
    own = np.array(
        [first.tally((a == 0) & (b > 0) & ~is_new) for a, b in ((one, other), (other, one))]
    )
    fewer, more = np.sort(own[:, is_shared], axis=0).sum(axis=1)
    return bool(fewer > max(_BALANCE * more, _READS_IN_A_WINDOW))


def _are_beyond_the_panel(model: RobustModel, is_diverged: Flags) -> bool:
    limit = np.minimum(model.unmatched, 2 * ALLELIC_COST)
    between = np.mean([options.best_costs(limit)[~is_diverged].mean() for options in model.options])
    beyond = np.median(model.reads.best_costs[is_diverged]) - model.reads.cost_of_errors / 2
    return len(model.classes) >= _MIN_HAPLOTYPES and bool(beyond > _BEYOND * between)


def _unevenness(counts: Floats, expected: Floats) -> float:
    """The mean square of the windows' deviations, each counted up to three."""
    return float(np.mean(((counts - expected) ** 2 / (expected + 1)).clip(max=9)))
