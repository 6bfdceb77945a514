import numpy as np
import pytest

from genarch.stable_matching import relative_similarity, stable_matching

# Figure 3.2 of the thesis: a1-b1 2, a1-b2 3, a2-b3 5, a3-b2 4, a3-b3 2.
FIGURE = [1, 1, 2, 3, 3], [1, 2, 3, 2, 3], [2, 3, 5, 4, 2]


def random_graph(seed):
    rng = np.random.default_rng(seed)
    left, right = np.nonzero(rng.random(rng.integers(1, 12, 2)) < 0.4)
    return left, right, rng.integers(1, 5, len(left))


def propose(left, right, weight):
    """The thesis's proposal algorithm, on lists ranked by relative similarity."""
    left_liking = relative_similarity(left, weight)
    right_liking = relative_similarity(right, weight)
    lists = {a: sorted(np.flatnonzero(left == a), key=left_liking.__getitem__) for a in set(left)}
    free, engaged = list(lists), {}
    while free:
        suitor = free.pop()
        if not lists[suitor]:
            continue
        edge = lists[suitor].pop()
        rival = engaged.setdefault(right[edge], edge)
        if rival != edge:
            loser, engaged[right[edge]] = sorted((edge, rival), key=right_liking.__getitem__)
            free.append(left[loser])
    return sorted(engaged.values())


def test_figure_3_2():
    left, right, weight = FIGURE
    matched = stable_matching(left, right, weight)
    assert [(left[edge], right[edge]) for edge in matched] == [(1, 1), (2, 3), (3, 2)]
    assert relative_similarity(left, weight) == pytest.approx([2 / 3, 1, 1, 1, 0.5])
    assert relative_similarity(right, weight) == pytest.approx([1, 0.75, 1, 1, 0.4])


@pytest.mark.parametrize("tie_seed", [None, 1])
def test_no_blocking_pair_exists(tie_seed):
    for left, right, weight in map(random_graph, range(200)):
        matched = stable_matching(left, right, weight, seed=tie_seed)
        left_has = dict(zip(left[matched], weight[matched], strict=True))
        right_has = dict(zip(right[matched], weight[matched], strict=True))
        assert len(left_has) == len(right_has) == len(matched)
        for a, b, offer in zip(left, right, weight, strict=True):
            assert offer <= max(left_has.get(a, 0), right_has.get(b, 0))


def test_equals_the_proposal_algorithm():
    for seed in range(200):
        left, right, _ = random_graph(seed)
        weight = np.random.default_rng(seed).permutation(len(left)) + 1
        assert stable_matching(left, right, weight).tolist() == propose(left, right, weight)


@pytest.mark.parametrize("tie_seed", [None, 1])
def test_edge_order_does_not_matter(tie_seed):
    for left, right, weight in map(random_graph, range(50)):
        forward = stable_matching(left, right, weight, seed=tie_seed)
        backward = stable_matching(left[::-1], right[::-1], weight[::-1], seed=tie_seed)
        assert set(forward) == set(len(left) - 1 - backward)


def test_ties_follow_the_seed():
    star = [0, 0, 0], [0, 1, 2], [1, 1, 1]
    assert stable_matching(*star).tolist() == [0]
    assert {stable_matching(*star, seed=seed)[0] for seed in range(30)} == {0, 1, 2}


def test_no_edges():
    assert stable_matching([], [], []).tolist() == []
