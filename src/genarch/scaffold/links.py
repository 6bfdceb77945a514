"""Links: bundles of reads or read pairs that put one node at a distance after another.

A gap runs from the end of the source to the start of the target, and is negative for an
overlap. A link's gap is the mean of what its pairs suggest.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from genarch.scaffold.libraries import Insert, Library, mates
from genarch.scaffold.placement import Hits
from genarch.sequence.arrays import Flags, Floats, Ints, equal_pairs, pack_pairs, unpack_pairs

MAX_OVERLAP = 255
WITHIN_READ_SD = 1.0
CACHED_SOURCES = 20_000


class Link(NamedTuple):
    gap: float
    support: int
    sd: float  # of one pair's estimate
    span: float  # the insert size, or 0 for single reads


class Links(NamedTuple):
    source: Ints
    target: Ints
    gap: Floats
    support: Ints
    sd: Floats
    span: Floats


def _bundle(source: Ints, target: Ints, gap: np.ndarray, sd: float, span: float) -> Links:
    """Group what joins the same nodes at about the same distance, and add the mirror images."""
    key = np.minimum(pack_pairs(source, target), pack_pairs(target ^ 1, source ^ 1))
    order = np.lexsort((gap, key))
    key, gap = key[order], gap[order]
    is_new = (np.diff(key, prepend=-1) != 0) | (np.diff(gap, prepend=0) > 2 * sd)
    bundle = np.cumsum(is_new) - 1
    support = np.bincount(bundle)
    source, target = unpack_pairs(key[is_new])
    return Links(
        source=np.concatenate([source, target ^ 1]),
        target=np.concatenate([target, source ^ 1]),
        gap=np.tile(np.bincount(bundle, gap) / support, 2),
        support=np.tile(support, 2),
        sd=np.full(2 * len(support), sd),
        span=np.full(2 * len(support), span),
    )


def implied_gaps(first: Hits, second: Hits, insert: Insert, lengths: Ints) -> tuple[Floats, Flags]:
    """The gap that each pair of facing hits implies, and whether that gap is possible."""
    to_ends = lengths[first.node >> 1] - first.start + lengths[second.node >> 1] - second.start
    gap = insert.mean - to_ends
    return gap, gap > -MAX_OVERLAP - 3 * insert.sd


def pair_links(library: Library, insert: Insert, lengths: Ints) -> Links:
    first, second = mates(library, insert.orientation, lengths)
    gap, is_possible = implied_gaps(first, second, insert, lengths)
    kept = is_possible & (first.node >> 1 != second.node >> 1)
    return _bundle(first.node[kept], second.node[kept] ^ 1, gap[kept], insert.sd, insert.mean)


def read_links(libraries: Sequence[Library], lengths: Ints) -> Links:
    """Links from single reads that run through several contigs; their gaps are exact."""
    sources, targets, gaps = [], [], []
    for hits in (library.hits for library in libraries):
        earlier, later = equal_pairs(hits.read, hits.read)
        earlier, later = earlier[earlier < later], later[earlier < later]
        sources.append(hits.node[earlier])
        targets.append(hits.node[later])
        gaps.append(hits.start[earlier] - hits.start[later] - lengths[hits.node[earlier] >> 1])
    source, target, gap = map(np.concatenate, (sources, targets, gaps))
    return _bundle(source, target, gap, WITHIN_READ_SD, 0.0)


class LinkIndex:
    """`leaving(node)` maps each target to the links that reach it."""

    def __init__(self, parts: Sequence[Links]) -> None:
        source, *columns = map(np.concatenate, zip(*parts, strict=True))
        order = np.argsort(source, kind="stable")
        self._source = source[order]
        self._columns = [column[order] for column in columns]
        self.leaving = lru_cache(CACHED_SOURCES)(self._leaving)

    def support(self, sources: Ints, targets: Ints, gaps: Ints) -> Ints:
        """How many reads and pairs agree with each of these distinct joins."""
        target, gap, support, sd, _ = self._columns
        joins, links = pack_pairs(sources, targets), pack_pairs(self._source, target)
        order = np.argsort(joins)
        join = order[np.minimum(np.searchsorted(joins[order], links), len(joins) - 1)]
        agrees = (joins[join] == links) & (abs(gap - gaps[join]) <= 3 * sd)
        return np.bincount(join[agrees], support[agrees], len(joins)).astype(np.int64)

    def _leaving(self, node: int) -> dict[int, list[Link]]:
        start, stop = self._source.searchsorted((node, node + 1))
        targets, *values = (column[start:stop].tolist() for column in self._columns)
        links: dict[int, list[Link]] = {}
        for target, link in zip(targets, map(Link, *values), strict=True):
            links.setdefault(target, []).append(link)
        return links


class Neighbour(NamedTuple):
    """The pooled evidence that `node`, of `length` bases, starts `gap` bases ahead."""

    gap: float
    node: int
    support: int
    length: int


def pool(node: int, length: int, links: Sequence[Link]) -> Neighbour:
    """Combine the links that agree with the strongest, weighting each by its precision."""
    best = max(links, key=lambda link: link.support)
    agreeing = [link for link in links if abs(link.gap - best.gap) <= 3 * max(link.sd, best.sd)]
    weights = [link.support / link.sd**2 for link in agreeing]
    gap = sum(link.gap * weight for link, weight in zip(agreeing, weights, strict=True))
    return Neighbour(gap / sum(weights), node, sum(link.support for link in agreeing), length)


def nearest(neighbours: Sequence[Neighbour]) -> list[Neighbour]:
    """The first neighbour, and those that start too early to lie beyond it."""
    if not neighbours:
        return []
    first = min(neighbours)
    limit = first.gap + max(first.length / 2, first.length - MAX_OVERLAP)
    return sorted(each for each in neighbours if each.gap < limit)
