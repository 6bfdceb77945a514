"""Min-cost flow from reads to segments, by shortest paths between segments.

Every segment has a price. Each read sits where its cost plus the price is least, and each segment
asks for the reads whose marginal coverage cost is below its price. Where a segment holds more or
fewer than it asks for, Dijkstra's search finds the cheapest chain of moves and shifts the prices
along it. With no imbalance left the flow is optimal, and until then the prices give a rising
lower bound. Leaving a read unmatched is a move to the sink, a last segment whose price stays 0.
"""

from typing import NamedTuple

import numpy as np

from genarch.jit import kernel
from genarch.sage.moves import (
    BEST_ARC,
    BEST_COST,
    HEAD,
    IN,
    INFINITE,
    NEXT,
    NONE,
    OUT,
    STALE,
    TAIL,
    Moves,
    Network,
    enlist,
    move,
    refresh,
)
from genarch.sequence.arrays import Indices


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
                distances[there], parents[there], arcs[there] = (
                    distance,
                    here,
                    edges[edge, BEST_ARC],
                )
                if there == len(prices) - 1 or sign * surpluses[there] < 0:
                    end, length = there, distance
            edge = edges[edge, NEXT + side]
    return end, length, settled, seen
