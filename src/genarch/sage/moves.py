"""The flow's network, and the cheapest move of a read from each segment to each other.

An edge u -> v lists the arcs into v of the reads that now sit in u, and remembers the cheapest. A
search then looks at a segment's few neighbours and not at its hundreds of reads. When the cheapest
arc leaves, its cost stays as a lower bound until a search needs the true one.
"""

from typing import NamedTuple, Self

import numpy as np

from genarch.jit import inlined, kernel
from genarch.sequence.arrays import Indices
from genarch.sequence.hashing import MIX

INFINITE = 1 << 61
NONE, STALE = -1, -2
# Columns of `Moves.edges`. NEXT + OUT is the tail's next edge, and NEXT + IN the head's.
TAIL, HEAD, NEXT, FIRST_ARC, BEST_ARC, BEST_COST = 0, 1, 2, 4, 5, 6
OUT, IN = 0, 1
_EDGE, _BEFORE, _AFTER = range(3)  # columns of `Moves.links`


class Network(NamedTuple):
    """Read r has the arcs first_arcs[r]:first_arcs[r + 1]."""

    first_arcs: Indices
    reads: Indices  # of each arc
    segments: Indices
    costs: Indices
    first_marginals: Indices  # segment s's n-th read adds marginals[first_marginals[s] + n - 1]
    marginals: Indices


class Moves(NamedTuple):
    chosen: Indices  # each read's arc
    edges: Indices
    first_edges: Indices  # [segment, OUT or IN]
    links: np.ndarray  # each arc's place in its edge's list
    slots: np.ndarray  # a hash table of the edges; its last entry counts them

    @classmethod
    def empty(cls, network: Network, chosen: Indices) -> Self:
        nodes, choices = len(network.first_marginals), np.diff(network.first_arcs)
        most = min(nodes**2, int((choices * (choices - 1)).sum()))
        slots = np.full((2 << most.bit_length()) + 1, NONE, dtype=np.int32)
        slots[-1] = 0
        edges = np.empty((most, BEST_COST + 1), dtype=np.int64)
        links = np.empty((len(network.costs), 3), dtype=np.int32)
        return cls(chosen, edges, np.full((nodes, 2), NONE, dtype=np.int64), links, slots)


@kernel
def enlist(network: Network, moves: Moves, first_read: int, last_read: int) -> None:
    """Offers the moves of these reads, from where they now sit."""
    first_arcs, _, segments, costs, _, _ = network
    chosen, edges, first_edges, links, slots = moves
    for read in range(first_read, last_read):
        held = chosen[read]
        for arc in range(first_arcs[read], first_arcs[read + 1]):
            if arc == held:
                continue
            tail, head = segments[held], segments[arc]
            slot = (tail * len(first_edges) + head) * MIX >> 24 & len(slots) - 2
            edge = slots[slot]
            while edge != NONE and (edges[edge, TAIL] != tail or edges[edge, HEAD] != head):
                slot = slot + 1 & len(slots) - 2
                edge = slots[slot]
            if edge == NONE:
                edge = slots[slot] = slots[-1]
                slots[-1] += 1
                _start_edge(edges, first_edges, edge, tail, head)
            after = edges[edge, FIRST_ARC]
            links[arc, _EDGE], links[arc, _BEFORE], links[arc, _AFTER] = edge, NONE, after
            edges[edge, FIRST_ARC] = arc
            if after != NONE:
                links[after, _BEFORE] = arc
            if costs[arc] - costs[held] <= edges[edge, BEST_COST]:
                edges[edge, BEST_ARC], edges[edge, BEST_COST] = arc, costs[arc] - costs[held]


@inlined
def _start_edge(edges: Indices, first_edges: Indices, edge: int, tail: int, head: int) -> None:
    edges[edge, TAIL], edges[edge, HEAD] = tail, head
    edges[edge, FIRST_ARC], edges[edge, BEST_COST] = NONE, INFINITE
    edges[edge, NEXT + OUT], first_edges[tail, OUT] = first_edges[tail, OUT], edge
    edges[edge, NEXT + IN], first_edges[head, IN] = first_edges[head, IN], edge


@kernel
def move(network: Network, moves: Moves, target: int) -> None:
    """Puts the target arc's read on it."""
    chosen, edges, _, links, _ = moves
    read = network.reads[target]
    for arc in range(network.first_arcs[read], network.first_arcs[read + 1]):
        if arc == chosen[read]:
            continue
        edge, before, after = links[arc, _EDGE], links[arc, _BEFORE], links[arc, _AFTER]
        if before == NONE:
            edges[edge, FIRST_ARC] = after
        else:
            links[before, _AFTER] = after
        if after != NONE:
            links[after, _BEFORE] = before
        if edges[edge, BEST_ARC] == arc:
            edges[edge, BEST_ARC] = STALE
    chosen[read] = target
    enlist(network, moves, read, read + 1)


@kernel
def refresh(network: Network, moves: Moves, edge: int) -> None:
    """Finds a stale edge's cheapest arc. One that meets the old bound ends the search."""
    chosen, edges, _, links, _ = moves
    bound, arc = edges[edge, BEST_COST], edges[edge, FIRST_ARC]
    edges[edge, BEST_ARC], edges[edge, BEST_COST] = NONE, INFINITE
    while arc != NONE and edges[edge, BEST_COST] > bound:
        cost = network.costs[arc] - network.costs[chosen[network.reads[arc]]]
        if cost < edges[edge, BEST_COST]:
            edges[edge, BEST_ARC], edges[edge, BEST_COST] = arc, cost
        arc = links[arc, _AFTER]
