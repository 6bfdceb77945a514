from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from genarch.combat.synteny import in_chains, number_synteny_blocks, synteny_blocks
from tests.combat.plain import spans, table


def genes(order):
    """The target's genes in a row, each at this place in the query; negative means inverted."""
    starts = ((1000 * i, 1000 * abs(place), place < 0) for i, place in enumerate(order))
    return table(*((t, t + 600, q, q + 600, opposite) for t, q, opposite in starts))


@pytest.mark.parametrize(
    ("order", "blocks"),
    [
        ([1, 2, 3, -6, -5, -4, 7, 8], [1, 1, 1, 2, 2, 2, 1, 1]),
        ([1, 2, 7, 3, 4, 5], [1, 1, 0, 1, 1, 1]),
        ([1, 2, 3, 50, 51], [1, 1, 1, 0, 0]),
        ([3, 2, 1], [0, 0, 0]),
    ],
)
def test_blocks_are_collinear(order, blocks):
    assert number_synteny_blocks(genes(order), max_gap=5000).tolist() == blocks


def test_a_block_spans_its_matches_and_stays_on_its_records():
    matches = genes([-9, -8, -7, -6])
    matches["query_record"][3] = 1
    matches["synteny_block"] = number_synteny_blocks(matches, max_gap=5000)
    assert spans(synteny_blocks(matches)) == [(0, 2600, 7000, 9600)]


@pytest.mark.parametrize("seed", range(10))
def test_chains_equal_brute_force(seed):
    random = np.random.default_rng(seed)
    target, query = np.sort(random.integers(0, 9000, 60)), random.integers(0, 9000, 60)
    matches = table(*zip(target, target + 300, query, query + 300, strict=True))
    graph = nx.empty_graph(60)
    for i, j in combinations(range(60), 2):
        if max(abs(target[i] - target[j]), abs(query[i] - query[j])) - 300 <= 400:
            graph.add_edge(i, j)
    expected = [len(nx.node_connected_component(graph, i)) >= 3 for i in range(60)]
    assert in_chains(matches, distance=400, size=3).tolist() == expected
