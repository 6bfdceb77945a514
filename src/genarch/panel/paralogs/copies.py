"""The copies of a locus, whole or partial, that lie side by side in an excerpt.

The excerpt is chained to a few haplotypes that stand for the panel. Chains that follow each other
along one haplotype are one copy, and the best copies share out the excerpt between them.
"""

import re
from bisect import insort
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, groupby, pairwise
from typing import NamedTuple, Self

import numpy as np

from genarch.panel.paralogs.excerpts import FLANK, Excerpt
from genarch.panel.paralogs.likeness import (
    K,
    among,
    divergence,
    sketch_of,
    union,
)
from genarch.sequence.arrays import offsets_of, pack_pairs, unpack_pairs
from genarch.sequence.chaining import ChainRules, local_chains
from genarch.sequence.dna import reverse_complement
from genarch.sequence.kmers import Kmers
from genarch.sequence.seeds import Sketch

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


class _Chain(NamedTuple):
    """From `first` to `last` on a guide, and from `start` to `end` in the excerpt."""

    guide: int
    first: int
    last: int
    start: int
    end: int
    score: float

    def within(self, start: int, end: int) -> Self:
        start, end = max(start, self.start), min(end, self.end)
        first, last = self.first + start - self.start, self.last + end - self.end
        score = self.score * (end - start) / (self.end - self.start)
        return self._replace(first=first, last=last, start=start, end=end, score=score)


_Match = list[_Chain]  # in a row along one guide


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

    def _chains(self, sketch: Sketch) -> Iterator[_Chain]:
        rare = np.flatnonzero(sketch.table.find(sketch.keys, _MOST_PLACES + 1)[1] <= _MOST_PLACES)
        here, there = self._axis.table.matches(sketch.keys[rare], _MOST_PLACES * len(self._lengths))
        pairs = pack_pairs(self._axis.positions[there], sketch.positions[rare[here]])
        anchors = np.column_stack(unpack_pairs(np.sort(pairs)))
        for score, chained in local_chains(anchors, K, _CHAINING):
            (first, start), (last, end) = chained[0].tolist(), (chained[-1] + K).tolist()
            guide = int(np.searchsorted(self._starts, first, "right")) - 1
            origin = int(self._starts[guide])
            yield _Chain(guide, first - origin, last - origin, start, end, score)

    def _copy(self, excerpt: Excerpt, sketch: Sketch, match: _Match) -> Copy:
        guide, start, end = match[0].guide, match[0].start, match[-1].end
        bounds = [start - FLANK, start, end - K + 1, end + FLANK]
        _, left, own, right, _ = np.split(sketch.kmers, np.searchsorted(sketch.positions, bounds))
        before, after = match[0].first, self._lengths[guide] - match[-1].last
        room = max(min(match[-1].last - before, end - start), K)
        room += _room(excerpt.sequence[:start][::-1], before, excerpt.start)
        room += _room(excerpt.sequence[end:], after, excerpt.contig_length - excerpt.end)
        return Copy(
            excerpt,
            start=excerpt.start + start,
            end=excerpt.start + end,
            strand="+-"[guide % 2],
            score=_score(match),
            divergence=divergence(own, self.kmers),
            wholeness=min(sum(chain.end - chain.start for chain in match) / room, 1),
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


def _joined(chains: list[_Chain]) -> Iterator[_Match]:
    """The best chain grows by the nearest that is worth its gap; then the best that is left."""
    _, firsts, lasts, starts, ends, scores = np.array(chains).T
    least_gaps = -np.minimum(_OVERLAP, (ends - starts) // 2)
    is_free = np.ones(len(chains), dtype=np.bool_)
    for seed in np.flatnonzero(scores >= _LEAST_SEED):
        match: _Match = []
        row = seed
        while is_free[row]:
            is_free[row] = False
            insort(match, chains[row])
            left, right = match[0], match[-1]
            follows = firsts > left.first
            on_guide = np.where(follows, firsts - right.last, left.first - lasts)
            in_excerpt = np.where(follows, starts - right.end, left.start - ends)
            skipped = np.minimum(on_guide, in_excerpt)
            costs = _INDEL_COST * abs(on_guide - in_excerpt) + _SKIP_COST * skipped
            rows = np.flatnonzero(is_free & (skipped >= least_gaps) & (costs < scores))
            if len(rows):
                row = rows[np.argmin(costs[rows])]
        if match:
            yield match


def _score(match: _Match) -> float:
    indels = (abs(b.first - a.last - (b.start - a.end)) for a, b in pairwise(match))
    return float(sum(chain.score for chain in match) - _INDEL_COST * sum(indels))


def _tiled(matches: list[_Match]) -> list[_Match]:
    """Each match, from the best down, gets the best part of itself that is still free."""
    tiles: list[_Match] = []
    edges: list[int] = []
    for match in sorted(matches, key=_score, reverse=True):
        # Tiles and the room between them alternate, so the free parts are every other pair.
        bounds = [0, *edges, match[-1].end]
        parts = (
            [chain.within(start, end) for chain in match if start < chain.end and chain.start < end]
            for start, end in zip(bounds[::2], bounds[1::2], strict=True)
            if match[0].start < end > start
        )
        best = max(parts, key=_score, default=[])
        if _score(best) >= _LEAST_SEED:
            tiles.append(best)
            edges = sorted([*edges, best[0].start, best[-1].end])
    return sorted(tiles, key=lambda tile: tile[0].start)
