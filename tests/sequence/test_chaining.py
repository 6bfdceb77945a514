"""Chains against the best of all subsets of the anchors."""

import random
from itertools import combinations, pairwise

import numpy as np
import pytest

from genarch.sequence.chaining import ChainRules, best_chain, local_chains
from genarch.sequence.dna import encode
from genarch.sequence.seeds import LANDMARKS, Sketch

K = 15


def steps(chain):
    return [(c - a, d - b) for (a, b), (c, d) in pairwise(chain)]


def rises(chain):
    return all(min(step) > 0 for step in steps(chain))


def every_chain(anchors):
    sizes = range(1, len(anchors) + 1)
    return filter(rises, (chain for size in sizes for chain in combinations(anchors, size)))


def local_score(chain, rules):
    score = K
    for there, here in steps(chain):
        indel = abs(there - here)
        if there > rules.longest_gap or indel > rules.longest_indel:
            return -np.inf
        score += min(K, there, here) - (0.12 * indel + 1 if indel else 0)
    return score


@pytest.mark.parametrize("rules", [ChainRules(0), ChainRules(0, longest_gap=25, longest_indel=8)])
@pytest.mark.parametrize("seed", range(10))
def test_local_chains_match_brute_force(seed, rules):
    rng = random.Random(seed)
    anchors = sorted({(rng.randrange(80), rng.randrange(80)) for _ in range(12)})
    for count in range(1, len(anchors) + 1):
        chains = list(local_chains(np.array(anchors[:count]), K, rules))
        best = max(local_score(chain, rules) for chain in every_chain(anchors[:count]))
        assert chains[0].score == pytest.approx(best)
        assert local_score(chains[0].anchors, rules) == pytest.approx(best)
        assert all(rises(chain.anchors) for chain in chains)
        used = [tuple(anchor) for chain in chains for anchor in chain.anchors]
        assert len(used) == len(set(used))


def test_each_copy_has_its_chain_and_a_branch_scores_only_its_own_anchors():
    stem = [(20 * i, 20 * i) for i in range(20)]
    branch = [(200 + 20 * i, 300 + 20 * i) for i in range(6)]
    copy = [(9000 + 20 * i, 20 * i) for i in range(10)]
    anchors = np.array(sorted([*stem, *branch, *copy, (20_000, 7)]))
    chains = list(local_chains(anchors, K, ChainRules()))
    assert [list(map(tuple, chain.anchors)) for chain in chains] == [stem, branch, copy]
    assert [chain.score for chain in chains] == pytest.approx([20 * K, 6 * K - 13, 10 * K])
    assert not list(local_chains(anchors[:0], K, ChainRules()))


def sketch(keys, spacing=1000):
    return Sketch(encode(""), spacing * np.arange(len(keys)), np.array(keys, np.int64), LANDMARKS)


@pytest.mark.parametrize("jump", [1, 2, 12])
@pytest.mark.parametrize("seed", range(20))
def test_the_best_chain_matches_brute_force_where_diagonals_are_far_apart(seed, jump):
    rng = random.Random(seed)
    first = rng.choices(range(12), k=9)
    second = first[: rng.randrange(3, 7)] + first[rng.randrange(2, 8) :]
    anchors = [(i, j) for i, a in enumerate(first) for j, b in enumerate(second) if a == b]

    def score(chain):
        return len(chain) - jump * sum(there != here for there, here in steps(chain))

    def extensions(chain):
        yield chain
        for anchor in anchors:
            if rises([chain[-1], anchor]):
                yield from extensions([*chain, anchor])

    found = list(map(tuple, best_chain(sketch(first), sketch(second), jump, 20) // 1000))
    assert rises(found) and set(found) <= set(anchors)
    assert score(found) == max(score(chain) for a in anchors for chain in extensions([a]))


def test_the_best_chain_crosses_a_small_indel_but_not_a_jump_that_gains_too_little():
    whole, shorter = [*range(8)], [0, 1, 2, 3, 5, 6, 7]
    assert len(best_chain(sketch(whole, 30), sketch(shorter, 30))) == 7
    assert len(best_chain(sketch(whole), sketch(shorter))) == 4
    assert not len(best_chain(sketch(whole), sketch([9])))
