"""The copies of a locus, whole or partial, that lie side by side in an excerpt.

The excerpt is chained to a few haplotypes that stand for the panel. Chains that follow each other
along one haplotype are one copy, and the best copies share out the excerpt between them.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, groupby
from typing import NamedTuple

import numpy as np

from genarch.panel.paralogs.excerpts import FLANK, Excerpt
from genarch.panel.paralogs.likeness import (
    K,
    among,
    divergence,
    sketch_of,
    union,
)
from genarch.sequence.arrays import offsets_of
from genarch.sequence.chaining import ChainRules, local_chains
from genarch.sequence.dna import reverse_complement
from genarch.sequence.kmers import Kmers
from genarch.sequence.seeds import Sketch

SHORTEST_COPY = 250  # between its outer anchors, which lie a little inside its ends
_MOST_GUIDES = 12
_LEAST_NOVELTY = 0.02
_MOST_PLACES = 32  # of a k-mer in an excerpt
_CHAINING = ChainRules(least_score=70, longest_gap=1000, lookback=64)
_LEAST_SEED = 130  # about 300 bases at 96% identity, which two Alus seldom reach
_OVERLAP = 200  # of two chains across an indel, where it lies in a repeat
_INDEL_COST, _SKIP_COST = 0.05, 0.02
_GAP = re.compile("N{10}")


@dataclass(frozen=True, eq=False)
class Copy:
    excerpt: Excerpt
    start: int  # on the contig
    end: int
    strand: str
    score: float
    divergence: float  # from the panel
    wholeness: float  # the share that it has of as much of the locus as its contig has room for
    overhangs: tuple[int, int]  # how far the haplotype goes on, to the left and to the right
    kmers: Kmers  # in order
    flanks: Kmers


class _Match(NamedTuple):
    """Chains in a row: from `first` to `last` on a guide, and `start` to `end` in the excerpt."""

    guide: int
    first: int
    last: int
    start: int
    end: int
    score: float
    chained: int  # bases


class Guides:
    """A panel's k-mers, and its most different haplotypes on both strands along one axis."""

    def __init__(self, panel: Sequence[str]) -> None:
        kmers = [sketch_of(haplotype).kmers for haplotype in panel]
        self.kmers = union(*kmers)
        chosen = list(_most_different(kmers))
        self.diversity = _diversity([kmers[each] for each in chosen])
        strands = [s for each in chosen for s in (panel[each], reverse_complement(panel[each]))]
        spacer = "N" * (_CHAINING.longest_gap + 1)
        self._lengths = [len(strand) for strand in strands]
        self._starts = offsets_of(np.array(self._lengths) + len(spacer))
        self._axis = sketch_of(spacer.join(strands))

    def copies(self, excerpt: Excerpt) -> list[Copy]:
        """From left to right. None overlaps another."""
        sketch = sketch_of(excerpt.sequence)
        chains = sorted(self._chains(sketch), key=lambda chain: (chain.guide, -chain.score))
        by_guide = groupby(chains, key=lambda chain: chain.guide)
        matches = [match for _, own in by_guide for match in _joined(list(own))]
        return [self._copy(excerpt, sketch, match) for match in _tiled(matches)]

    def _chains(self, sketch: Sketch) -> Iterator[_Match]:
        here, there = sketch.table.matches(self._axis.keys, _MOST_PLACES)
        anchors = np.column_stack([self._axis.positions[here], sketch.positions[there]])
        for score, chained in local_chains(anchors, K, _CHAINING):
            (first, start), (last, end) = chained[0].tolist(), (chained[-1] + K).tolist()
            guide = int(np.searchsorted(self._starts, first, "right")) - 1
            origin = int(self._starts[guide])
            yield _Match(guide, first - origin, last - origin, start, end, score, end - start)

    def _copy(self, excerpt: Excerpt, sketch: Sketch, match: _Match) -> Copy:
        bounds = [match.start - FLANK, match.start, match.end - K + 1, match.end + FLANK]
        _, left, own, right, _ = np.split(sketch.kmers, np.searchsorted(sketch.positions, bounds))
        before, after = match.first, self._lengths[match.guide] - match.last
        room = min(match.last - match.first, match.end - match.start)
        room += _room(excerpt.sequence[: match.start][::-1], before, excerpt.start)
        room += _room(excerpt.sequence[match.end :], after, excerpt.contig_length - excerpt.end)
        return Copy(
            excerpt,
            start=excerpt.start + match.start,
            end=excerpt.start + match.end,
            strand="+-"[match.guide % 2],
            score=match.score,
            divergence=divergence(own, self.kmers),
            wholeness=min(match.chained / room, 1),
            overhangs=(before, after),
            kmers=own,
            flanks=union(left, right),
        )


def _most_different(haplotypes: Sequence[Kmers]) -> Iterator[int]:
    """Each time the one with the most k-mers that those before it lack."""
    left = [union(kmers) for kmers in haplotypes]
    for _ in range(_MOST_GUIDES):
        best = max(range(len(left)), key=lambda each: len(left[each]))
        if len(left[best]) < _LEAST_NOVELTY * len(union(haplotypes[best])):
            return
        yield best
        taken = left[best]
        left = [kmers[~among(kmers, taken)] for kmers in left]


def _diversity(guides: Sequence[Kmers]) -> float:
    """How far apart the most different haplotypes are."""
    found = (divergence(one, union(other)) for one, other in combinations(guides, 2))
    return max((each for each in found if each < 1), default=0.0)


def _room(outward: str, wanted: int, beyond: int) -> int:
    """How many of the bases wanted come before a gap of Ns or the contig's end."""
    gap = _GAP.search(outward, 0, wanted)
    return gap.start() if gap else min(wanted, len(outward) + beyond)


def _joined(chains: list[_Match]) -> Iterator[_Match]:
    """The best chain grows by the nearest that is worth its gap; then the best that is left."""
    _, firsts, lasts, starts, ends, scores, lengths = np.array(chains).T
    least_gaps = -np.minimum(_OVERLAP, lengths // 2)
    is_free = np.ones(len(chains), dtype=np.bool_)
    for seed, match in enumerate(chains):
        if not is_free[seed] or match.score < _LEAST_SEED:
            continue
        is_free[seed] = False
        while True:
            follows = firsts > match.first
            on_guide = np.where(follows, firsts - match.last, match.first - lasts)
            in_excerpt = np.where(follows, starts - match.end, match.start - ends)
            skipped = np.minimum(on_guide, in_excerpt)
            costs = _INDEL_COST * abs(on_guide - in_excerpt) + _SKIP_COST * skipped
            rows = np.flatnonzero(is_free & (skipped >= least_gaps) & (costs < scores))
            if not len(rows):
                break
            row = rows[np.argmin(costs[rows])]
            is_free[row] = False
            left, right = sorted([match, chains[row]])
            score, chained = left.score + right.score - costs[row], left.chained + right.chained
            match = left._replace(last=right.last, end=right.end, score=score, chained=chained)
        yield match


def _tiled(matches: list[_Match]) -> list[_Match]:
    """Each match, from the best down, gets the longest part of itself that is still free."""
    tiles: list[_Match] = []
    for match in sorted(matches, key=lambda match: -match.score):
        taken = sorted((t.start, t.end) for t in tiles if t.start < match.end > match.start < t.end)
        edges = [match.start, *(edge for tile in taken for edge in tile), match.end]
        start, end = max(zip(edges[::2], edges[1::2], strict=True), key=lambda p: p[1] - p[0])
        if end - start >= SHORTEST_COPY:
            kept = (end - start) / (match.end - match.start)
            first, last = match.first + start - match.start, match.last + end - match.end
            score, chained = match.score * kept, int(match.chained * kept)
            tiles.append(
                _Match(match.guide, first, max(last, first + K), start, end, score, chained)
            )
    return sorted(tiles, key=lambda tile: tile.start)
