"""The bidirected scaffold graph.

Its vertices are contig ends, and end u is the one by which node u is left. The join u -> v is
thus the undirected edge {u, v^1}, which is also the edge of its mirror v^1 -> u^1.
"""

from collections.abc import Iterator
from typing import NamedTuple

import networkx as nx
import numpy as np

from genarch.scaffold.contigs import Contigs
from genarch.scaffold.links import LinkIndex, nearest, pool
from genarch.sequence.arrays import Flags

MIN_EXACT_OVERLAP = 12
GAP_TOLERANCE = 100
MAX_UNSEEN_OVERLAP = 60
MIN_GAP = 10
MIN_SPANNING = 2


class Join(NamedTuple):
    """A `gap` over 0 is a run of N; otherwise the contigs overlap by `-gap` bases."""

    gap: int
    support: int


class ScaffoldGraph:
    def __init__(self, contigs: Contigs) -> None:
        self.contigs = contigs
        self.lengths: list[int] = contigs.lengths.tolist()
        self.ends = nx.Graph()
        self.ends.add_nodes_from(range(2 * len(contigs)))
        self._links: LinkIndex | None = None
        self._overlapping: list[list[int]] = [[] for _ in range(2 * len(contigs))]
        for source, target, length in contigs.overlaps:
            if not self.ends.has_edge(source, target ^ 1):
                self.ends.add_edge(source, target ^ 1, join=Join(-length, 0))
                for one, other in {(source, target), (target ^ 1, source ^ 1)}:
                    self._overlapping[one].append(other)

    def successors(self, node: int) -> list[int]:
        return [end ^ 1 for end in self.ends[node]]

    def overlapping(self, node: int) -> list[int]:
        """The successors that the assembler itself gave."""
        return self._overlapping[node]

    def join(self, source: int, target: int) -> Join:
        join: Join = self.ends.edges[source, target ^ 1]["join"]
        return join

    def joins(self) -> Iterator[tuple[int, int, Join]]:
        for source, end, join in self.ends.edges(data="join"):
            yield source, end ^ 1, join

    def connect(self, source: int, target: int, gap: float, support: int) -> None:
        """Add a join that pairs suggest, as an overlap if the sequences bear one out."""
        if self.ends.has_edge(source, target ^ 1):
            return
        found = self._links.leaving(source).get(target, []) if self._links else []
        if spanning := [link for link in found if not link.span and link.support >= MIN_SPANNING]:
            # Single reads run from one into the other, so the gap is known to the base.
            gap = round(max(spanning, key=lambda link: link.support).gap)
            gap = max(gap, 1 - min(self.lengths[source >> 1], self.lengths[target >> 1]))
        else:
            overlap = self._exact_overlap(source, target, round(GAP_TOLERANCE - gap))
            gap = -overlap if overlap else max(round(gap), MIN_GAP)
        self.ends.add_edge(source, target ^ 1, join=Join(gap, support))

    def can_join(self, source: int, target: int, gap: float) -> bool:
        """Contigs that pairs put well over each other, with no overlap, stand side by side."""
        longest = round(GAP_TOLERANCE - gap)
        return gap > -MAX_UNSEEN_OVERLAP or self._exact_overlap(source, target, longest) > 0

    def _exact_overlap(self, source: int, target: int, longest: int) -> int:
        longest = min(longest, self.lengths[source >> 1] - 1, self.lengths[target >> 1] - 1)
        if longest < MIN_EXACT_OVERLAP:
            return 0
        before, after = self.contigs.oriented(source), self.contigs.oriented(target)
        lengths = range(longest, MIN_EXACT_OVERLAP - 1, -1)
        return next((length for length in lengths if before.endswith(after[:length])), 0)

    def add_links(self, links: LinkIndex, is_repeat: Flags, min_support: int) -> None:
        """Count the support of each overlap, and join each open end to its nearest neighbours."""
        self._links = links
        if joins := [(source, target, join.gap) for source, target, join in self.joins()]:
            supports = links.support(*np.array(joins).T).tolist()
            for (source, target, gap), support in zip(joins, supports, strict=True):
                self.ends.add_edge(source, target ^ 1, join=Join(gap, support))
        for source in self.ends:
            if self.overlapping(source) or is_repeat[source >> 1]:
                continue
            neighbours = [
                pool(target, self.lengths[target >> 1], found)
                for target, found in links.leaving(source).items()
                if not is_repeat[target >> 1]
            ]
            for each in nearest([each for each in neighbours if each.support >= min_support]):
                if not self.overlapping(each.node ^ 1):
                    self.connect(source, each.node, each.gap, each.support)
