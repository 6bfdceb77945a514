"""Min-cost flow from reads to segments, by shortest paths between segments.

Every segment has a price. Each read sits where its cost plus the price is least, and each segment
asks for the reads whose marginal coverage cost is below its price. Where a segment holds more or
fewer than it asks for, Dijkstra's search finds the cheapest chain of moves and shifts the prices
along it. With no imbalance left the flow is optimal, and until then the prices give a rising
lower bound. Leaving a read unmatched is a move to the sink, a last segment whose price stays 0.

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
    """The cheapest move of a read from each segment to each other."""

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


class _Market(NamedTuple):
    prices: Indices
    demands: Indices
    surpluses: Indices  # reads held, less the demand


class _Search(NamedTuple):
    distances: Indices
    parents: Indices  # NONE until a segment is seen
    arcs: Indices  # that a read takes on the step from the parent
    queue: Indices  # settled segments, then the frontier


def solve(network: Network, cutoff: int = INFINITE) -> tuple[int, Indices | None]:
    """The least cost and each read's arc; or a lower bound above `cutoff`, and None."""
    nodes = len(network.first_marginals)
    chosen = np.empty(len(network.first_arcs) - 1, dtype=np.int64)
    market = _Market(*np.zeros((3, nodes), dtype=np.int64))
    bound = _start(network, market, chosen)
    if bound <= cutoff:
        moves = Moves.empty(network, chosen)
        enlist(network, moves, 0, len(chosen))
        search = _Search(*np.full((4, nodes), NONE, dtype=np.int64))
        bound = _balance(network, moves, market, search, bound, cutoff)
    return bound, chosen if bound <= cutoff else None


@kernel
def _start(network: Network, market: _Market, chosen: Indices) -> int:
    """All prices are 0. Tied reads go where they are most wanted. Returns the first bound."""
    first_arcs, _, segments, costs, first_marginals, marginals = network
    _, demands, surpluses = market
    bound = 0
    for segment in range(len(demands) - 1):
        for step in range(first_marginals[segment], first_marginals[segment + 1]):
            if marginals[step] >= 0:
                break
            bound += marginals[step]
            demands[segment] += 1
        surpluses[segment] = -demands[segment]
    for read in range(len(chosen)):
        best = first_arcs[read]
        for arc in range(best + 1, first_arcs[read + 1]):
            is_more_wanted = surpluses[segments[arc]] < surpluses[segments[best]]
            if costs[arc] < costs[best] + is_more_wanted:
                best = arc
        chosen[read] = best
        surpluses[segments[best]] += 1
        bound += costs[best]
    return bound


@kernel
def _balance(
    network: Network, moves: Moves, market: _Market, search: _Search, bound: int, cutoff: int
) -> int:
    """Takes the worst imbalances first, as they raise the bound fastest."""
    prices, demands, surpluses = market
    distances, parents, arcs, queue = search
    for tolerated in (96, 48, 24, 12, 6, 0):
        for origin in range(len(prices) - 1):
            while abs(surpluses[origin]) > tolerated:
                sign = 1 if surpluses[origin] > 0 else -1
                end, length, settled, seen = _shortest_path(network, moves, market, search, origin)
                for place in range(settled):
                    shift = sign * (length - distances[queue[place]])
                    prices[queue[place]] += shift
                    bound += shift * surpluses[queue[place]]
                if bound > cutoff:
                    return bound
                surpluses[origin] -= sign
                if sign * surpluses[end] < 0:
                    surpluses[end] += sign
                else:
                    demands[end] += sign
                while end != origin:
                    move(network, moves, arcs[end])
                    end = parents[end]
                for place in range(seen):
                    parents[queue[place]] = NONE
    return bound


@kernel
def _shortest_path(
    network: Network, moves: Moves, market: _Market, search: _Search, origin: int
) -> tuple[int, int, int, int]:
    """Pushes a read out of an origin with a surplus, or pulls one into an origin that lacks one.

    The path ends at the sink, at an opposite imbalance, or where a segment changes its own demand.
    Returns that end, the path's length, and how much of the queue is settled and seen.
    """
    first_marginals, marginals, edges = network.first_marginals, network.marginals, moves.edges
    prices, demands, surpluses = market
    distances, parents, arcs, queue = search
    sign, side, far_end = (1, OUT, HEAD) if surpluses[origin] > 0 else (-1, IN, TAIL)
    distances[origin], parents[origin], queue[0] = 0, origin, origin
    end, length, settled, seen = origin, INFINITE, 0, 1
    while settled < seen:
        nearest = settled
        for place in range(settled + 1, seen):
            if distances[queue[place]] < distances[queue[nearest]]:
                nearest = place
        here = queue[nearest]
        if distances[here] >= length:
            break
        queue[nearest], queue[settled] = queue[settled], here
        settled += 1
        step = first_marginals[here] + demands[here] - (sign < 0)
        if first_marginals[here] <= step < first_marginals[here + 1]:
            own = distances[here] + sign * (marginals[step] - prices[here])
            if own < length:
                end, length = here, own
        edge = moves.first_edges[here, side]
        while edge != NONE and length > distances[here]:
            there = edges[edge, far_end]
            shift = sign * (prices[there] - prices[here])
            distance = distances[here] + edges[edge, BEST_COST] + shift
            is_shorter = distance < length and (
                parents[there] == NONE or distance < distances[there]
            )
            if is_shorter and edges[edge, BEST_ARC] == STALE:
                refresh(network, moves, edge)
                continue
            if is_shorter and edges[edge, BEST_ARC] != NONE:
                if parents[there] == NONE:
                    queue[seen] = there
                    seen += 1
                distances[there], parents[there] = distance, here
                arcs[there] = edges[edge, BEST_ARC]
                if there == len(prices) - 1 or sign * surpluses[there] < 0:
                    end, length = there, distance
            edge = edges[edge, NEXT + side]
    return end, length, settled, seen
