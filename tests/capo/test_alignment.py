import itertools
import math

import numpy as np
import pytest

from genarch.capo import alignment
from genarch.capo.aligned_similarity import (
    aligned_length,
    match_sites,
    nearest_neighbours,
    shared_sites,
)
from genarch.capo.alignment import REACH
from genarch.capo.error_model import ErrorModel
from genarch.capo.scoring import AlignableMap, LikelihoodScoring, SomaScoring
from genarch.capo.settings import Soma
from tests.capo.drawn import map_of, random_sizes

LIKELIHOOD = LikelihoodScoring(ErrorModel())


def soma_step(first, second):
    """The appendix's score for two runs of sites, in kb, that are matched at their ends."""
    length, other = abs(first[-1] - first[0]), abs(second[-1] - second[0])
    cuts = sum(
        1 - math.exp(-math.log(2) * min(abs(site - run[0]), abs(site - run[-1])))
        for run in (first, second)
        for site in run[1:-1]
    )
    return 1 - abs(length - other) / (2 * 0.1 * math.sqrt(length)) - 1.5 * cuts


def best_total(query, target, threshold):
    """The best sum over alignments that don't overlap in the query, by trying every chain."""

    def chains(i, sites, j):
        yield i, 0.0
        for a, b in itertools.product(range(1, REACH + 1), repeat=2):
            if a + b <= REACH + 1 and i + a < len(query) and j + b < len(sites):
                step = soma_step(query[i : i + a + 1], sites[j : j + b + 1])
                yield from ((end, step + rest) for end, rest in chains(i + a, sites, j + b))

    best = [0.0] * (len(query) + 1)
    for i in reversed(range(len(query))):
        best[i] = max(
            best[i + 1],
            *(
                score - threshold + best[end + 1]
                for sites in (target, target[::-1])
                for j in range(len(target))
                for end, score in chains(i, sites, j)
            ),
        )
    return best[0]


@pytest.mark.parametrize("seed", range(25))
def test_soma_finds_the_best_set_of_alignments(seed):
    rng = np.random.default_rng(seed)
    sizes = rng.choice([0.4, 2, 3, 5], 8)
    related = np.roll(sizes[:: rng.choice([1, -1])], rng.integers(3)) + rng.normal(0, 0.05, 8)
    scoring = SomaScoring(ErrorModel(), Soma(min_score=0.7))
    query, target = (AlignableMap(map_of("m", s), scoring) for s in (sizes, related))
    here, there = (m.map.positions() / 1000 for m in (query, target))

    matches = query.align_to(target)
    total = -0.7 * len(set(matches.alignment))
    for step in np.flatnonzero(np.diff(matches.alignment) == 0):
        i, j = (np.arange(c[step], c[step + 1] + 1) for c in (matches.query, matches.target))
        total += soma_step(here[query.track.site[i]], there[target.track.site[j]])
    assert total == pytest.approx(best_total(here, there, 0.7), abs=1e-3)
    assert total > 0


def distance(first, second):
    evidence = shared_sites([first, second], ErrorModel(), motif_bases=6)
    return evidence.distances(evidence.similarities())[0, 1]


def test_a_circle_equals_itself_turned_and_reversed():
    sizes = random_sizes(1, 80)
    turned = map_of("b", np.roll(sizes, 3)[::-1], circular=True)
    assert distance(map_of("a", sizes, circular=True), turned) == 0


def test_contigs_align_in_any_order_and_direction():
    first, second = random_sizes(2, 40), random_sizes(3, 30)
    assert distance(map_of("a", first, [9], second), map_of("b", second[::-1], first)) == 0


def test_lost_sites_give_nei_and_lis_distance():
    sizes = 15 + random_sizes(4, 101)
    ends = np.delete(np.cumsum(sizes), range(5, 100, 10))
    shared = 2 * 90 / (100 + 90)
    found = distance(map_of("a", np.diff(ends, prepend=0)), map_of("b", sizes))
    assert found == pytest.approx(-math.log(shared) / 6, abs=1e-5)


def test_unrelated_maps_are_at_the_ceiling():
    maps = [map_of(str(seed), random_sizes(seed, 300)) for seed in range(6)]
    for pair in itertools.combinations(maps, 2):
        assert distance(*pair) == pytest.approx(math.log(2) / 6, abs=1e-6)


def test_a_duplicate_is_matched_once_by_sites_and_twice_by_opgen():
    sizes = random_sizes(5, 40)
    once, twice = map_of("once", sizes), map_of("twice", sizes, sizes)
    matches = match_sites(AlignableMap(twice, LIKELIHOOD), AlignableMap(once, LIKELIHOOD))
    assert len(matches.query) == 39
    assert (
        aligned_length([once, twice], SomaScoring(ErrorModel(), Soma())).similarities()[0, 1] == 1
    )


def test_opgens_similarity_is_aligned_length_over_total_length():
    common = [4, 11, 7, 23, 5, 16]
    maps = [map_of("a", [1, *common, 90, 1]), map_of("b", [1, 50, *common, 1])]
    similarity = aligned_length(maps, SomaScoring(ErrorModel(), Soma())).similarities()[0, 1]
    assert similarity == pytest.approx(2 * 66 / (2 * 66 + 90 + 50))


def test_slabs_lose_no_site(monkeypatch):
    monkeypatch.setattr(alignment, "SLAB", 64)
    sizes = random_sizes(6, 300)
    assert distance(map_of("a", sizes), map_of("b", sizes)) == 0


def test_an_inversion_is_a_stretch_on_the_other_strand():
    left, middle, right = (np.round(3 + random_sizes(seed, 20)) for seed in (7, 8, 9))
    maps = [map_of("a", [*left, *middle, *right]), map_of("b", [*left, *middle[::-1], *right])]
    neighbour = nearest_neighbours(maps, np.zeros((2, 2)), LIKELIHOOD)[0]
    assert neighbour.name == "b"
    assert [stretch.strand for stretch in neighbour.stretches] == ["+", "-", "+"]
    inverted, flanks = neighbour.stretches[1], 1000 * (2 * left.sum() + middle.sum())
    assert inverted.start + inverted.neighbour_end == flanks
    assert inverted.matched_sites >= 17
