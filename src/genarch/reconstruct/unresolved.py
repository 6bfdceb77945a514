"""Where a reconstruction still disagrees with the reads, and where they don't show its phase."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from genarch.reconstruct.caution import simple_repeats
from genarch.reconstruct.kmer_counts import UNSEEN
from genarch.reconstruct.refine import Reconstruction
from genarch.reconstruct.scoring import CopyFit, Scorer
from genarch.reconstruct.small_variants import mate_depths
from genarch.sage.runs import best_runs
from genarch.sequence.arrays import Flags, coverage, true_runs
from genarch.sequence.dna import UNKNOWN

_USUAL_DEVIATIONS = 1.0
_MIN_DEVIATIONS = 5.0  # summed over a run of segments, beyond the usual
_UNSEEN_SHARE_OF_K = 0.9
_MIN_FOREIGN_PAIRS = 3
_SHORTEST_REPEAT, _BEYOND_STUTTER, _FLANK, _SEEN = 10, 8, 8, 0.4


class Interval(NamedTuple):
    """In a draft's `codes`."""

    copy: int
    start: int
    end: int
    reason: str


def unresolved(result: Reconstruction) -> list[Interval]:
    found = [
        Interval(junction.copy, junction.position, junction.position + 1, "open_junction")
        for junction in result.open_junctions
    ]
    for copy, draft in enumerate(result.drafts):
        found += [*_unsupported(result, copy), *_longer_repeats(result, copy)]
        found += [Interval(copy, a, b, "paralog") for a, b in true_runs(_clouded(result, copy))]
        found += [Interval(copy, a, b, "gap") for a, b in true_runs(draft.codes == UNKNOWN)]
        found += _wrong_depth(
            copy, result.after.copies[copy], result.evidence.library.depth.variation
        )
    return sorted(
        interval
        for interval in set(found)
        for start, end in [result.drafts[interval.copy].shared]
        if interval.end > start and interval.start < end
    )


def unphased(result: Reconstruction) -> list[Interval]:
    """The stretches between neighbouring sites that no read pairs link."""
    sites = sorted(
        (site, number)
        for number, block in enumerate(result.blocks)
        for site in block.sites.tolist()
    )
    return sorted(
        Interval(copy, left[2 * copy + 1], right[2 * copy], "phase_unknown")
        for (left, block), (right, next_block) in pairwise(sites)
        if block != next_block
        for copy in (0, 1)
    )


def _clouded(result: Reconstruction, copy: int) -> Flags:
    """The bases of edits that were withheld, and those under foreign reads.

    Any of the copy's own reads that differ from it there were left out with them.
    """
    evidence, codes = result.evidence, result.drafts[copy].codes
    is_clouded = np.zeros(len(codes), dtype=np.bool_)
    if len(evidence.left_out):
        limits = np.full(len(evidence.left_out), evidence.unmatched.max())
        [places] = Scorer(evidence.left_out, limits, evidence.library).places([codes])
        is_clouded = coverage(places.lefts, places.rights, len(codes))[:-1] >= _MIN_FOREIGN_PAIRS
    for edit in result.withheld:
        is_clouded[edit.start : max(edit.end, edit.start + 1)] |= edit.copy == copy
    return is_clouded


def _unsupported(result: Reconstruction, copy: int) -> Iterator[Interval]:
    """Bases that no k-mer and no exact pair covers. At an end, pairs are too few to tell."""
    k, codes = result.counts.k, result.drafts[copy].codes
    margin = result.evidence.library.inserts.median
    places, lengths = result.after.copies[copy].places, result.evidence.reads.bases.lengths
    exact = mate_depths(places.take(places.costs == 0), lengths, len(codes))
    for first, last in true_runs(result.counts.on_drafts[copy] == UNSEEN):
        start, end = sorted((first + k - 1, last))
        end = max(end, start + 1)
        is_inside = margin < first and last + k < len(codes) - margin
        is_gap = UNKNOWN in codes[first : last + k]
        is_unread = last - first >= _UNSEEN_SHARE_OF_K * k and not exact[start:end].all()
        if is_unread and is_inside and not is_gap:
            yield Interval(copy, start, end, "unsupported")


def _longer_repeats(result: Reconstruction, copy: int) -> Iterator[Interval]:
    """Simple repeats that reads carry on past their end. No k-mer spans the true one."""
    counts, codes = result.counts, result.drafts[copy].codes
    for start, end, unit in simple_repeats(codes, _SHORTEST_REPEAT):
        first = end + _BEYOND_STUTTER - counts.k
        if 0 <= first <= start - _FLANK:
            longer = np.append(
                codes[first:end], np.resize(codes[end - unit : end], _BEYOND_STUTTER)
            )
            kmer = counts.numbers(longer)[0]
            if not counts.copies[kmer] and counts.counts[kmer] >= max(_SEEN * counts.depth, 3):
                yield Interval(copy, start, end, "open_junction")


def _wrong_depth(copy: int, fit: CopyFit, variation: float) -> Iterator[Interval]:
    spread = np.sqrt(fit.expected + (variation * fit.expected) ** 2 + 1)
    deviations = (fit.counts - fit.expected) / spread
    for sign, reason in ((-1, "low_depth"), (1, "high_depth")):
        for run in best_runs(sign * deviations - _USUAL_DEVIATIONS, _MIN_DEVIATIONS):
            start, end = fit.segments.starts[run][0], fit.segments.ends[run][-1]
            yield Interval(copy, int(start), int(end), reason)
