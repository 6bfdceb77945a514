from itertools import product

import networkx as nx
import numpy as np
import pytest

from genarch.errors import InputError
from genarch.sage.matching import min_cost_matching


def random_instance(seed, lefts, rights, edge_count):
    random = np.random.default_rng(seed)
    pairs = random.permutation(list(product(range(lefts), range(rights))))[:edge_count].tolist()
    edges = [(x, y, int(random.integers(-3, 9))) for x, y in pairs]

    def convex():
        steps = np.sort(random.integers(-12, 8, random.integers(0, 5)))
        return np.cumsum([random.integers(20), *steps]).tolist()

    return edges, [convex() for _ in range(lefts)], [convex() for _ in range(rights)]


def cost_of(chosen, left_costs, right_costs):
    total = sum(cost for _, _, cost in chosen)
    for side, tables in enumerate((left_costs, right_costs)):
        for element, table in enumerate(tables):
            coverage = sum(edge[side] == element for edge in chosen)
            total += table[coverage] if coverage < len(table) else np.inf
    return total


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize("unit", [1, 0.137])
def test_equals_brute_force(seed, unit):
    edges, left, right = random_instance(seed, 3, 4, 8)
    edges = [(x, y, cost * unit) for x, y, cost in edges]
    subsets = (
        [e for e, bit in zip(edges, bits, strict=True) if bit] for bits in product((0, 1), repeat=8)
    )
    matching = min_cost_matching(edges, left, right)
    assert matching.cost == pytest.approx(min(cost_of(s, left, right) for s in subsets))
    assert cost_of([edges[e] for e in matching.edges], left, right) == pytest.approx(matching.cost)


@pytest.mark.parametrize("seed", range(10))
def test_equals_networkx(seed):
    edges, left, right = random_instance(seed, 20, 12, 90)
    graph = nx.MultiDiGraph()
    graph.add_edge("sink", "source", weight=0, capacity=len(edges))
    for x, y, cost in edges:
        graph.add_edge(("left", x), ("right", y), weight=cost, capacity=1)
    for x, table in enumerate(left):
        for step in np.diff(table).tolist():
            graph.add_edge("source", ("left", x), weight=step, capacity=1)
    for y, table in enumerate(right):
        for step in np.diff(table).tolist():
            graph.add_edge(("right", y), "sink", weight=step, capacity=1)
    empty = sum(table[0] for table in left + right)
    assert min_cost_matching(edges, left, right).cost == nx.network_simplex(graph)[0] + empty


def test_infinite_costs_forbid():
    edges = [(0, 0, -5), (0, 1, -4), (1, 1, np.inf)]
    matching = min_cost_matching(edges, [[0, 0, np.inf], [9, 0]], [[0, 0], [0, 0]])
    assert (matching.cost, matching.edges) == (4, [0])


@pytest.mark.parametrize(
    ("costs", "cause"),
    [([0, 5, 6], "not convex at coverage 1"), ([0, np.inf, 0], "must be finite")],
)
def test_refuses_costs_that_are_not_convex(costs, cause):
    with pytest.raises(InputError, match=f"right element 0 (is )?{cause}"):
        min_cost_matching([(0, 0, 1)], [[0, 0]], [costs])
