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
from genarch.reads import Indices

INFINITE = 1 << 61
_UNSEEN = -1


class Network(NamedTuple):
    """Read r has the arcs first_arcs[r]:first_arcs[r + 1]."""

    first_arcs: Indices
    reads: Indices  # of each arc
    segments: Indices
    costs: Indices
    first_marginals: Indices  # segment s's n-th read adds marginals[first_marginals[s] + n - 1]
    marginals: Indices


class _Flow(NamedTuple):
    chosen: Indices  # each read's arc
    prices: Indices
    demands: Indices
    surpluses: Indices  # reads held, less the demand
    first_rivals: Indices  # rivals[first_rivals[s]:first_rivals[s + 1]] are the arcs into s
    rivals: Indices  # of the reads that have a choice


class _Search(NamedTuple):
    distances: Indices
    parents: Indices
    moves: Indices  # the arc that a read takes on the step from the parent
    queue: Indices  # settled segments, then the frontier


def solve(network: Network, cutoff: int = INFINITE) -> tuple[int, Indices | None]:
    """The least cost and each read's arc; or a lower bound above `cutoff`, and None."""
    nodes, arcs = len(network.first_marginals), len(network.costs)
    chosen = np.empty(len(network.first_arcs) - 1, dtype=np.int64)
    prices, demands, surpluses = np.zeros((3, nodes), dtype=np.int64)
    first_rivals = np.zeros(nodes + 2, dtype=np.int64)
    flow = _Flow(chosen, prices, demands, surpluses, first_rivals, np.empty(arcs, dtype=np.int64))
    bound = _start(network, flow)
    if bound <= cutoff:
        _list_rivals(network, flow)
        search = _Search(*np.full((4, nodes), _UNSEEN, dtype=np.int64))
        bound = _balance(network, flow, search, bound, cutoff)
    return bound, chosen if bound <= cutoff else None


@kernel
def _start(network: Network, flow: _Flow) -> int:
    """All prices are 0. Tied reads go where they are most wanted. Returns the first bound."""
    bound = 0
    for segment in range(len(flow.prices) - 1):
        for step in range(network.first_marginals[segment], network.first_marginals[segment + 1]):
            if network.marginals[step] >= 0:
                break
            bound += network.marginals[step]
            flow.demands[segment] += 1
        flow.surpluses[segment] = -flow.demands[segment]
    costs, segments, surpluses = network.costs, network.segments, flow.surpluses
    for read in range(len(flow.chosen)):
        best = network.first_arcs[read]
        for arc in range(best + 1, network.first_arcs[read + 1]):
            is_more_wanted = surpluses[segments[arc]] < surpluses[segments[best]]
            if costs[arc] < costs[best] + is_more_wanted:
                best = arc
        flow.chosen[read] = best
        surpluses[segments[best]] += 1
        bound += costs[best]
    return bound


@kernel
def _list_rivals(network: Network, flow: _Flow) -> None:
    """A counting sort: count, sum up, then fill."""
    first_arcs, segments, first = network.first_arcs, network.segments, flow.first_rivals
    for is_filling in range(2):
        for read in range(len(flow.chosen)):
            if first_arcs[read + 1] - first_arcs[read] > 1:
                for arc in range(first_arcs[read], first_arcs[read + 1]):
                    if is_filling:
                        flow.rivals[first[segments[arc] + 1]] = arc
                    first[segments[arc] + 2 - is_filling] += 1
        for segment in range(2, 0 if is_filling else len(first)):
            first[segment] += first[segment - 1]


@kernel
def _balance(network: Network, flow: _Flow, search: _Search, bound: int, cutoff: int) -> int:
    """Takes the worst imbalances first, as they raise the bound fastest."""
    sink = len(flow.prices) - 1
    for tolerated in (24, 12, 6, 0):
        for origin in range(sink):
            while abs(flow.surpluses[origin]) > tolerated:
                sign = 1 if flow.surpluses[origin] > 0 else -1
                end, length, settled, seen = _shortest_path(network, flow, search, origin, sign)
                for segment in search.queue[:settled]:
                    shift = sign * (length - search.distances[segment])
                    flow.prices[segment] += shift
                    bound += shift * flow.surpluses[segment]
                if bound > cutoff:
                    return bound
                _augment(network, flow, search, origin, end, sign)
                for segment in search.queue[:seen]:
                    search.parents[segment] = _UNSEEN
    return bound


@kernel
def _shortest_path(
    network: Network, flow: _Flow, search: _Search, origin: int, sign: int
) -> tuple[int, int, int, int]:
    """Pushes a read out of `origin` if `sign` is 1, and pulls one in if it is -1.

    The path ends at the sink, at an opposite imbalance, or where a segment changes its own demand.
    Returns that end, the path's length, and how much of the queue is settled and seen.
    """
    first_arcs, reads, segments, costs, first_marginals, marginals = network
    chosen, prices, demands, surpluses, first_rivals, rivals = flow
    distances, parents, moves, queue = search
    sink = len(prices) - 1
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
        for rival in range(first_rivals[here], first_rivals[here + 1]):
            if length == distances[here]:
                break
            arc = rivals[rival]
            read = reads[arc]
            held = chosen[read]
            if (held == arc) != (sign > 0):
                continue
            paid = costs[held] + prices[segments[held]]
            first, last = (first_arcs[read], first_arcs[read + 1]) if sign > 0 else (arc, arc + 1)
            for move in range(first, last):
                there = segments[move if sign > 0 else held]
                distance = distances[here] + costs[move] + prices[segments[move]] - paid
                if distance >= length or (
                    parents[there] != _UNSEEN and distance >= distances[there]
                ):
                    continue
                if parents[there] == _UNSEEN:
                    queue[seen] = there
                    seen += 1
                distances[there], parents[there], moves[there] = distance, here, move
                if there == sink or sign * surpluses[there] < 0:
                    end, length = there, distance
    return end, length, settled, seen


@kernel
def _augment(
    network: Network, flow: _Flow, search: _Search, origin: int, end: int, sign: int
) -> None:
    flow.surpluses[origin] -= sign
    if sign * flow.surpluses[end] < 0:
        flow.surpluses[end] += sign
    else:
        flow.demands[end] += sign
    while end != origin:
        flow.chosen[network.reads[search.moves[end]]] = search.moves[end]
        end = search.parents[end]
