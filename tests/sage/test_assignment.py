from itertools import product

import numpy as np
import pytest
from scipy import stats

from genarch.errors import InputError
from genarch.sage.assignment import Assignment, Options, Template, assign, assign_within
from genarch.sage.coverage_costs import CountLikelihood, Lenient, Polynomial
from genarch.sage.matching import min_cost_matching

COSTS = [
    Polynomial(),
    Polynomial(1, 3),
    Polynomial(2.5),
    CountLikelihood(0, 7),
    Lenient(0.3, 40),
]


def random_templates(seed, reads, segments, cost):
    random = np.random.default_rng(seed)
    templates = []
    for _ in range(1 + seed % 2):
        owners = np.sort(random.integers(0, reads, reads + 1))
        columns = (
            owners,
            random.integers(0, segments, len(owners)),
            random.integers(0, 4, len(owners)) ** 2,
        )
        options = Options(*(column.astype(np.int32) for column in columns))
        templates.append(
            Template.of(options, random.uniform(0, 1.5 * reads / segments, segments), cost)
        )
    return templates, random.integers(0, 30, reads)


def edges_of(templates):
    """(read, segment over all templates, cost)."""
    size = len(templates[0].expected)
    return [
        (read, copy * size + segment, cost)
        for copy, template in enumerate(templates)
        for read, segment, cost in zip(*vars(template.options).values(), strict=True)
    ]


@pytest.mark.parametrize("cost", COSTS)
@pytest.mark.parametrize("seed", range(8))
def test_equals_brute_force(seed, cost):
    templates, unmatched = random_templates(seed, 5, 3, cost)
    expected = np.concatenate([template.expected for template in templates])
    choices = [
        [(len(expected), penalty), *((s, c) for r, s, c in edges_of(templates) if r == read)]
        for read, penalty in enumerate(unmatched)
    ]

    def total(choice):
        counts = np.bincount([segment for segment, _ in choice], minlength=len(expected) + 1)[:-1]
        return sum(paid for _, paid in choice) + cost(counts, expected).sum()

    assert assign(templates, unmatched).cost == pytest.approx(min(map(total, product(*choices))))


@pytest.mark.parametrize("cost", COSTS)
@pytest.mark.parametrize("seed", range(8))
def test_equals_the_general_solver_and_bounds_stay_below(seed, cost):
    templates, unmatched = random_templates(seed, 400, 15, cost)
    counts = np.arange(120)
    tables = [cost(counts, np.full(120, mean)) for t in templates for mean in t.expected]
    optimum = min_cost_matching(edges_of(templates), [[p, 0] for p in unmatched], tables).cost
    assert assign(templates, unmatched).cost == pytest.approx(optimum, abs=1e-3)
    for share in (0.1, 0.9, 0.999):
        assert (
            share * optimum < assign_within(templates, unmatched, share * optimum) <= optimum + 1e-3
        )
    assert isinstance(assign_within(templates, unmatched, optimum + 0.01), Assignment)


def test_coverage_outweighs_a_slightly_better_alignment():
    # Four reads fit segment 0 perfectly and segment 1 at a cost of 1. Each expects two.
    columns = [0, 0, 1, 1, 2, 2, 3, 3], [0, 1] * 4, [0, 1] * 4
    options = Options(*np.array(columns, dtype=np.int32))
    best = assign([Template.of(options, np.array([2.0, 2.0]), Polynomial())], np.full(4, 100))
    assert (best.counts[0].tolist(), best.parts) == ([2, 2], (2, 0, 0))


@pytest.mark.parametrize("variation", [0, 0.05, 0.4, 1])
@pytest.mark.parametrize("mean", [0.3, 7.0, 52.6])
def test_count_likelihood_is_scipys(variation, mean):
    counts, expected = np.arange(200), np.full(200, mean)
    size = variation and variation**-2
    law = stats.nbinom(size, size / (size + mean)) if variation else stats.poisson(mean)
    nats = law.logpmf(counts).max() - law.logpmf(counts)
    cost = CountLikelihood(variation)
    assert cost(counts, expected) == pytest.approx(nats, abs=1e-8)
    assert cost.step(counts, expected)[:-1] == pytest.approx(np.diff(nats), abs=1e-8)


@pytest.mark.parametrize("make", [lambda: Polynomial(0.5), lambda: CountLikelihood(1.5)])
def test_refuses_costs_that_are_not_convex(make):
    with pytest.raises(InputError, match="not convex"):
        make()
