from itertools import combinations, product

import numpy as np
import pytest

from genarch.scaffold.phasing import solve


def agreement(votes, turned):
    return sum(net if turned[a] == turned[b] else -net for (a, b), (net, _) in votes.items())


@pytest.mark.parametrize("seed", range(30))
def test_noisy_votes_give_the_best_phase_of_all(seed):
    random = np.random.default_rng(seed)
    truth, votes = random.random(8) < 0.5, {}
    for a, b in combinations(range(8), 2):
        if total := random.poisson(20 / (b - a) ** 2):
            net = total - 2 * random.binomial(total, 0.04)
            votes[a, b] = (net if truth[a] == truth[b] else -net), total
    groups, turned = solve(8, votes, 2)
    assert len(set(groups)) == 1
    best = max(agreement(votes, each) for each in product([False, True], repeat=8))
    assert agreement(votes, turned) == best


@pytest.mark.parametrize("vote", [(0, 0), (1, 1), (3, 21)])
def test_absent_lone_or_split_votes_phase_nothing(vote):
    groups, _ = solve(4, {(0, 1): (9, 9), (1, 2): vote, (2, 3): (-9, 9)}, 2)
    assert groups[0] == groups[1] != groups[2] == groups[3]


def test_lone_votes_add_up_between_groups():
    votes = {(0, 1): (9, 9), (2, 3): (-9, 9), (0, 2): (1, 1), (1, 3): (-1, 1)}
    groups, turned = solve(4, votes, 2)
    assert len(set(groups)) == 1
    assert turned[0] == turned[1] == turned[2] != turned[3]
