import numpy as np
import pytest

from genarch.combat.pairing import pair_up
from genarch.combat.settings import Settings
from tests.combat.plain import is_one_to_one, spans, table


def test_figure_3_2_as_regions():
    edges = [(1, 1, 2), (1, 2, 3), (2, 3, 5), (3, 2, 4), (3, 3, 2)]
    rows = [(1000 * a, 1000 * a + 300, 1000 * b, 1000 * b + 300, 0, score) for a, b, score in edges]
    married = np.sort(pair_up(table(*rows), Settings(extend=False)), order="target_start")
    assert [(t // 1000, q // 1000) for t, _, q, _ in spans(married)] == [(1, 1), (2, 3), (3, 2)]
    assert married["target_relative"] == pytest.approx([2 / 3, 1, 1])


def test_many_to_many_keeps_paralogs_but_not_wrong_frames():
    gene, wrong_frame = (0, 900, 0, 900, 0, 999), (301, 601, 301, 601, 0, 300)
    paralog = 0, 900, 5000, 5900, 0, 500
    kept = pair_up(table(wrong_frame, paralog, gene), Settings(one_to_one=False))
    assert spans(kept) == [gene[:4], paralog[:4]]


def test_an_overlap_is_cut_from_both_sides_of_the_weaker_match():
    kept = pair_up(table((0, 600, 0, 600, 0, 900), (550, 1150, 2000, 2600, 1, 500)), Settings())
    assert spans(kept) == [(0, 600, 0, 600), (601, 1150, 2000, 2549)]


def test_a_near_tie_goes_to_the_neighbours_diagonal():
    flanks = [(start, start + 900, start, start + 900, 0, 900) for start in (0, 2000)]
    in_line, elsewhere = (1200, 1350, 1200, 1350, 0, 190), (1200, 1350, 9000, 9150, 0, 200)
    assert in_line[:4] in spans(pair_up(table(*flanks, in_line, elsewhere), Settings()))
    far_better = *elsewhere[:5], 300
    assert elsewhere[:4] in spans(pair_up(table(*flanks, in_line, far_better), Settings()))


@pytest.mark.parametrize("seed", range(20))
def test_no_base_is_in_two_matches(seed):
    random = np.random.default_rng(seed)
    target, query = random.integers(0, 8000, (2, 200))
    length, opposite, score = (random.integers(*span, 200) for span in ((30, 300), (0, 2), (1, 99)))
    rows = zip(target, target + 3 * length, query, query + 3 * length, opposite, score, strict=True)
    kept = pair_up(table(*rows), Settings())
    assert len(kept) > 3
    assert is_one_to_one(kept)
