"""Coverage-sensitive many-to-many matching (CSM), exactly, for any convex coverage costs.

A matching costs its edges plus, for every element on either side, a function of how many edges
cover it. Each step of that function becomes a unit arc of a min-cost flow; convexity makes the
flow take them in order. `assignment` is the fast solver for reads, which match at most once.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from genarch.errors import InputError
from genarch.sequence.arrays import Floats, Ints

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Matching:
    cost: float
    edges: list[int]  # indices of the chosen edges


def convex_steps(costs: ArrayLike, what: str) -> Floats:
    """The cost of each further edge, up to the last finite one."""
    values = np.asarray(costs, dtype=np.float64)
    finite = values[: np.count_nonzero(np.isfinite(values))]
    if not len(finite) or np.any(values[len(finite) :] != np.inf):
        raise InputError(f"The coverage cost of {what} must be finite from 0 up to some limit.")
    steps = np.diff(finite)
    falls = np.flatnonzero(np.diff(steps) < -_ROUNDING * np.abs(finite).max())
    if len(falls):
        raise InputError(
            f"The coverage cost of {what} is not convex at coverage {falls[0] + 1}. "
            "Each further match must cost at least as much as the one before."
        )
    return steps


def min_cost_matching(
    edges: Sequence[tuple[int, int, float]],
    left_costs: Sequence[ArrayLike],
    right_costs: Sequence[ArrayLike],
) -> Matching:
    """`edges` are (left, right, cost).

    left_costs[x][i] is the cost of covering x exactly i times, and likewise on the right. Coverage
    beyond the end of a list, or at an infinite cost, is forbidden.
    """
    network = MatchingNetwork(edges, left_costs, right_costs)
    network.solve()
    return network.matching()


class MatchingNetwork:
    """The paper's network: source, left elements, right elements, sink."""

    def __init__(
        self, edges: ArrayLike, left_costs: Sequence[ArrayLike], right_costs: Sequence[ArrayLike]
    ) -> None:
        from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

        steps = [convex_steps(costs, f"left element {x}") for x, costs in enumerate(left_costs)]
        steps += [convex_steps(costs, f"right element {y}") for y, costs in enumerate(right_costs)]
        table = np.array(edges, dtype=np.float64).reshape(-1, 3)
        ends = table[:, :2].astype(np.int32)
        if np.any(ends < 0) or np.any(ends >= [len(left_costs), len(right_costs)]):
            raise InputError("An edge names an element that has no coverage cost.")
        ends[:, 1] += len(left_costs)
        self._usable = np.flatnonzero(np.isfinite(table[:, 2]))
        self._ends, self._weights = ends[self._usable], table[self._usable, 2]
        self._coverage_costs = [*left_costs, *right_costs]

        source, sink = len(steps), len(steps) + 1
        owners = np.repeat(np.arange(len(steps), dtype=np.int32), [len(step) for step in steps])
        is_left = owners < len(left_costs)
        costs = np.concatenate([self._weights, *steps])
        self._flow = SimpleMinCostFlow()
        self._arcs = self._flow.add_arcs_with_capacity_and_unit_cost(
            np.concatenate([self._ends[:, 0], np.where(is_left, source, owners)]),
            np.concatenate([self._ends[:, 1], np.where(is_left, owners, sink)]),
            np.ones(len(costs), dtype=np.int64),
            _as_integers(costs, nodes=sink + 1),
        )
        most = len(self._usable)
        self._flow.add_arc_with_capacity_and_unit_cost(source, sink, most, 0)  # for unused edges
        self._flow.set_node_supply(source, most)
        self._flow.set_node_supply(sink, -most)

    def solve(self) -> None:
        if (status := self._flow.solve()) != self._flow.OPTIMAL:
            raise RuntimeError(f"min-cost flow ended with {status}")

    def matching(self) -> Matching:
        is_chosen = self._flow.flows(self._arcs[: len(self._usable)]) > 0
        coverage = np.bincount(self._ends[is_chosen].ravel(), minlength=len(self._coverage_costs))
        tables = zip(self._coverage_costs, coverage, strict=True)
        total = self._weights[is_chosen].sum() + sum(np.asarray(costs)[n] for costs, n in tables)
        return Matching(float(total), self._usable[is_chosen].tolist())


def _as_integers(costs: Floats, nodes: int) -> Ints:
    """Whole costs as they are; others as finely as OR-Tools' 64-bit arithmetic allows."""
    room = 2**60 / (nodes + 1) ** 2 / max(np.abs(costs).max(initial=0), 1)
    is_whole = room >= 1 and np.all(costs == costs.round())
    scale = 1 if is_whole else 2.0 ** math.floor(math.log2(room))
    return (costs * scale).round().astype(np.int64)
