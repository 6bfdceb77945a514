from itertools import product

import numpy as np
import pytest

from genarch.sage.assignment import UNMATCHED, Options, Template, assign
from genarch.sage.coverage_costs import CountLikelihood
from genarch.sage.robust import RobustModel
from genarch.sage.search import rank
from genarch.sage.settings import CallSettings, RobustSettings
from tests.genotyping import called, genotype, placed, reads_of, warnings
from tests.paralogous import gene_panel, person


@pytest.mark.parametrize("copies", [0, 1, 2, 3])
@pytest.mark.parametrize("truth", [("a0", "a0"), ("a0", "converted"), ("a2", "a4")])
def test_a_known_paralog_takes_its_share_of_the_reads(truth, copies):
    call = genotype(reads_of(*person(*truth, paralogs=copies), seed=copies), on=gene_panel(True))
    assert (called(call), warnings(call)) == (list(truth), [])
    assert call.measured.paralog_copies == [copies]
    assert call.depth == pytest.approx(30, rel=0.1)


def test_the_published_score_leaves_out_the_paralogs_reads():
    reads = reads_of(*person("a2", "a4"))
    call = genotype(reads, CallSettings(model="paper"), on=gene_panel(True), exclude=["converted"])
    assert called(call) == ["a2", "a4"]


def test_a_sample_with_only_the_paralog_is_not_called_in_silence():
    assert warnings(genotype(reads_of(*person()), on=gene_panel(True)))


def test_bounds_hold_with_a_paralog_in_the_flow():
    sample, _ = placed(reads_of(*person("a1", "converted"), coverage=6), on=gene_panel(True))
    model = RobustModel(sample, RobustSettings())
    ranking = rank(model, keep=1, budget=1000)
    exact = [model.assign((a, b)).cost + model.surcharges[a, b] for a, b in ranking.genotypes]
    assert np.all(ranking.scores <= np.array(exact) + 0.01)
    assert ranking.scores[ranking.best] == pytest.approx(min(exact))


@pytest.mark.parametrize("seed", range(20))
def test_reads_that_a_segment_holds_already_count_in_its_cost(seed):
    random, reads, cost = np.random.default_rng(seed), 5, CountLikelihood(0.1, 4)
    rows = np.array([row for row in product(range(reads), range(3)) if random.random() < 0.7])
    options = Options(*rows.T.astype(np.int32), random.integers(-3, 6, len(rows), dtype=np.int32))
    expected, held = random.uniform(1, 9, 3), random.integers(0, 8, 3)
    unmatched = random.integers(0, 8, reads)
    template = Template.of(options, expected, cost, held)

    def total(choice):
        taken = [row for row in choice if row != UNMATCHED]
        counts = held + np.bincount(options.segments[taken], minlength=3)
        left = unmatched[np.array(choice) == UNMATCHED].sum()
        return options.costs[taken].sum() + left + cost(counts, expected).sum()

    choices = product(*([UNMATCHED, *np.flatnonzero(options.reads == r)] for r in range(reads)))
    found = assign([template], unmatched)
    assert found.cost + template.least_cost == pytest.approx(min(map(total, choices)), abs=1e-3)
    assert found.coverage_cost >= -1e-9
