from collections import Counter

import numpy as np
import pytest

from genarch.sage.matching import min_cost_matching
from genarch.sage.pair_sums import summed_logs, summed_minima
from genarch.sage.paper import PaperModel
from genarch.sage.robust import RobustModel
from genarch.sage.search import rank
from genarch.sage.settings import PaperSettings, RobustSettings
from tests.genotyping import placed, reads_of

MODELS = [lambda s: RobustModel(s, RobustSettings()), lambda s: PaperModel(s, PaperSettings())]


@pytest.mark.parametrize("make_model", MODELS)
@pytest.mark.parametrize("truth", [("H01", "H05"), ("H07", "H09")])
def test_pruning_keeps_the_best_of_all_pairs(make_model, truth):
    model = make_model(placed(reads_of(*truth, coverage=4), exclude=truth[:1])[0])
    ranking = rank(model, keep=3, budget=1000)
    pairs = [ranking.genotype(row) for row in range(len(ranking.scores))]
    exact = np.array([model.assign(pair).cost + model.surcharges[pair] for pair in pairs])
    assert len(pairs) == 10 * 11 // 2
    assert ranking.scores[ranking.order[:3]] == pytest.approx(np.sort(exact)[:3])
    assert np.all(ranking.scores <= exact + 0.01)
    assert not ranking.is_exact.all()
    assert ranking.unproven_gap == 0


def test_a_search_cut_short_reports_its_gap():
    model = PaperModel(placed(reads_of("H01", "H02"), exclude=["H01", "H02"])[0], PaperSettings())
    ranking = rank(model, keep=3, budget=1)
    assert ranking.is_exact[ranking.best] and ranking.order[0] == ranking.best
    assert ranking.unproven_gap > 0


def test_the_paper_model_is_the_published_formula():
    sample, reads = placed(reads_of("H02", "H05", coverage=2))
    model = PaperModel(sample, PaperSettings())
    lengths = sample.panel.sequences.lengths[[1, 5]]
    sizes = [min(1000, n - start) for n in lengths for start in range(0, n, 1000)]
    edges = []
    for member, first_segment in ((1, 0), (5, -(-lengths[0] // 1000))):
        places = model.places(member)
        segments = first_segment + places.positions.clip(0) // 1000
        edges += zip(places.fragments, segments, places.costs, strict=True)
    most = Counter(segment for _, segment, _ in edges)
    tables = [
        (size * len(reads) / lengths.sum() - np.arange(most[y] + 1)) ** 2
        for y, size in enumerate(sizes)
    ]
    published = min_cost_matching(edges, [[100, 0]] * len(reads), tables).cost
    assert model.assign((1, 5)).cost == pytest.approx(published, abs=1e-3)
    best = [min([100, *(c for x, _, c in edges if x == read)]) for read in range(len(reads))]
    assert model.alignment_only[1, 5] == sum(best)


def test_pair_sums_equal_numpys():
    random = np.random.default_rng(0)
    costs = random.integers(0, 5000, (5, 2500)).astype(np.int16)
    weights = np.exp(-random.uniform(0, 40, (5, 2500))).astype(np.float32)
    assert np.array_equal(summed_minima(costs), np.minimum(costs[:, None], costs).sum(axis=2))
    assert summed_logs(weights) == pytest.approx(np.log(weights[:, None] + weights).sum(2, float))
