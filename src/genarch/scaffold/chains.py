"""Bubble chains: the working form of a scaffold.

A walk is a run of nodes joined in the scaffold graph. A chain is a run of segments, and a segment
is one walk that both haplotypes share, or a bubble of two. One arm of a bubble may be empty.

    [((0,),), ((2,), (4, 6)), ((8,),)]      0 -+-- 2 ---+- 8
                                               +- 4 - 6 +
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from networkx.utils import UnionFind

from genarch.scaffold.graph import ScaffoldGraph
from genarch.scaffold.libraries import Library
from genarch.scaffold.placement import Hits
from genarch.sequence.arrays import Flags

Walk = tuple[int, ...]
Segment = tuple[Walk, ...]
Chain = list[Segment]


class Placed(NamedTuple):
    """A node with its start and end on one haplotype, overlaps included."""

    node: int
    segment: int
    start: int
    end: int


def single(node: int) -> Chain:
    return [((node,),)]


def reverse(chain: Chain) -> Chain:
    return [tuple(tuple(n ^ 1 for n in arm[::-1]) for arm in segment) for segment in chain[::-1]]


def oriented(chains: Sequence[Chain], chain_node: int) -> Chain:
    """Chains are numbered like contigs: 2i is chain i, and 2i + 1 its reverse."""
    chain = chains[chain_node >> 1]
    return reverse(chain) if chain_node & 1 else chain


def first_node(chain: Chain) -> int:
    return chain[0][0][0]


def last_node(chain: Chain) -> int:
    return chain[-1][0][-1]


def contigs_in(chains: Iterable[Chain]) -> Iterator[int]:
    return (n >> 1 for chain in chains for segment in chain for arm in segment for n in arm)


def uses(chains: Iterable[Chain], contigs: int) -> np.ndarray:
    """In how many places each contig stands."""
    return np.bincount(np.fromiter(contigs_in(chains), np.int64), minlength=contigs)


def lay_out(chain: Chain, haplotype: int, graph: ScaffoldGraph) -> Iterator[Placed]:
    previous, end = None, 0
    for index, segment in enumerate(chain):
        for node in segment[haplotype % len(segment)]:
            start = 0 if previous is None else end + graph.join(previous, node).gap
            previous, end = node, start + graph.lengths[node >> 1]
            yield Placed(node, index, start, end)


def chain_length(chain: Chain, graph: ScaffoldGraph) -> int:
    return max(placed.end for placed in lay_out(chain, 0, graph))


class Joiner:
    """Joins chains end to end: each end once, and never into a ring."""

    def __init__(self, chains: Sequence[Chain]) -> None:
        self._chains = chains
        self._next: dict[int, tuple[int, Chain]] = {}
        self._groups = UnionFind()

    def join(self, source: int, target: int, between: Chain) -> bool:
        """Put oriented chain `target` after `source`, unless that conflicts with earlier joins."""
        if not self.allows(source, target):
            return False
        self._groups.union(source >> 1, target >> 1)
        self._next[source] = target, between
        self._next[target ^ 1] = source ^ 1, reverse(between)
        return True

    def allows(self, source: int, target: int) -> bool:
        is_taken = source in self._next or target ^ 1 in self._next
        return not is_taken and self._groups[source >> 1] != self._groups[target >> 1]

    def chains(self) -> list[Chain]:
        merged, finished = [], set()
        for node in range(2 * len(self._chains)):
            if node ^ 1 in self._next or node >> 1 in finished:
                continue
            chain, last = list(oriented(self._chains, node)), node
            while last in self._next:
                last, between = self._next[last]
                chain += between + oriented(self._chains, last)
            finished.add(last >> 1)
            merged.append(chain)
        return merged


class Projection:
    """Moves hits from contigs to the chains that hold them, as if each chain were a contig."""

    def __init__(self, chains: Sequence[Chain], graph: ScaffoldGraph, is_repeat: Flags) -> None:
        self.lengths = np.array([chain_length(chain, graph) for chain in chains], np.int64)
        self._chain_node = np.full(2 * len(graph.lengths), -1)
        self._start = np.zeros(2 * len(graph.lengths), np.int64)
        for number, chain in enumerate(chains):
            for node, start, end in _on_first_haplotype(chain, graph):
                self._chain_node[node], self._chain_node[node ^ 1] = 2 * number, 2 * number + 1
                self._start[node], self._start[node ^ 1] = start, self.lengths[number] - end
        self._chain_node[np.repeat(is_repeat | (uses(chains, len(is_repeat)) > 1), 2)] = -1

    def library(self, library: Library) -> Library:
        hits = library.hits
        node, start = self._chain_node[hits.node], self._start[hits.node] + hits.start
        moved = Hits(hits.read, node, start, hits.length)[node >= 0]
        is_new = (np.diff(moved.read, prepend=-1) != 0) | (np.diff(moved.node, prepend=-1) != 0)
        return replace(library, hits=moved[is_new])


def _on_first_haplotype(chain: Chain, graph: ScaffoldGraph) -> Iterator[tuple[int, int, int]]:
    """Every node with its span; second arms are measured from the shared node before them."""
    first = list(lay_out(chain, 0, graph))
    yield from ((placed.node, placed.start, placed.end) for placed in first)
    ends, shift = {placed.segment: placed.end for placed in first}, 0
    for placed in lay_out(chain, 1, graph):
        if len(chain[placed.segment]) == 1:
            shift = ends[placed.segment] - placed.end
        else:
            yield placed.node, placed.start + shift, placed.end + shift
