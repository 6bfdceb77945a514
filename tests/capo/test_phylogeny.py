from dataclasses import replace

import numpy as np
import pytest

from genarch.capo.error_model import ErrorModel
from genarch.capo.phylogeny import infer_phylogeny
from genarch.capo.settings import Method
from genarch.capo.tree import partition_distance
from genarch.simulate.maps import add_noise, evolved_maps, random_tree
from genarch.simulate.settings import MapNoise
from tests.capo.drawn import map_of, random_sizes

SIMILARITIES = ["sites", "mers", "opgen"]


def infer(maps, method, threads=1):
    return infer_phylogeny(maps, method, ErrorModel(), 1, threads)


@pytest.fixture(scope="module")
def evolved():
    rng = np.random.default_rng(3)
    truth = random_tree(8, 0.004, 0.008, rng)
    ancestor = rng.integers(4, size=1_500_000, dtype=np.uint8)
    return truth, evolved_maps(ancestor, truth, frozenset({"GGATCC"}), rng)


@pytest.mark.parametrize("similarity", SIMILARITIES)
def test_digests_give_the_true_tree(evolved, similarity):
    truth, maps = evolved
    tree = infer(maps, Method(similarity, replicates=0)).tree
    assert partition_distance(tree, truth) == 0


def test_noise_leaves_the_true_tree_with_strong_support(evolved):
    truth, maps = evolved
    noise = MapNoise(missed_cuts=0.02, false_cuts=1)
    tree = infer([add_noise(m, noise, 1) for m in maps], Method()).tree
    assert partition_distance(tree, truth) == 0
    assert min(tree.support.values()) >= 0.7


@pytest.mark.parametrize("similarity", SIMILARITIES)
def test_order_and_threads_change_nothing(evolved, similarity):
    maps, method = evolved[1], Method(similarity, replicates=10)
    first, second = infer(maps, method), infer(maps[::-1], method, threads=3)
    assert first.tree == second.tree
    assert (first.distances == second.distances).all()


def test_a_star_of_equally_related_maps_has_weak_support():
    ends = np.cumsum(10 + random_sizes(1, 400))
    # Each map lacks its own tenth of the sites, so no two have a change in common.
    maps = [map_of(f"m{i}", np.diff(np.delete(ends, range(10 + i, 390, 10)))) for i in range(6)]
    assert max(infer(maps, Method()).tree.support.values()) < 0.7


def test_identical_maps_support_no_split():
    same = map_of("", random_sizes(2, 60))
    result = infer([replace(same, name=name) for name in "abcde"], Method())
    assert not result.distances.any()
    assert set(result.tree.support.values()) == {0}


@pytest.mark.parametrize("similarity", SIMILARITIES)
def test_maps_with_hardly_any_sites_get_finite_distances(similarity):
    maps = [map_of(f"m{n}", random_sizes(n, n)) for n in (1, 2, 3, 50)]
    maps += [map_of("circle", [5], circular=True), map_of("empty", [3], [4])]
    result = infer(maps, Method(similarity, replicates=3))
    assert np.isfinite(result.distances).all()
    assert (result.distances + np.eye(6) > 0).all()
