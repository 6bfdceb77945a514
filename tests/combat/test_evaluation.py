import numpy as np
import pytest

from genarch.combat.evaluation import Accuracy, Exons, accuracy, gene_pairs, matched_bases
from tests.combat.plain import table


@pytest.mark.parametrize("seed", range(20))
def test_accuracy_equals_counting_bases(seed):
    random = np.random.default_rng(seed)
    record, start = random.integers(0, 2, (2, 12)), random.integers(0, 400, (2, 12))
    end = start + random.integers(1, 60, (2, 12))
    matches = table(*zip(start[0], end[0], start[0], end[0], strict=True))
    matches["query_record"] = record[0]
    exons = Exons(record[1], start[1], end[1], np.arange(12) // 2)
    regions, coding_parts = (
        [{(r, base) for base in range(a, b)} for r, a, b in zip(*spans, strict=True)]
        for spans in zip(record, start, end, strict=True)
    )
    matched, coding = set().union(*regions), set().union(*coding_parts)
    touched = len({i // 2 for i, part in enumerate(coding_parts) if part & matched})
    in_cds = sum(2 * len(region & coding) >= len(region) for region in regions)
    assert matched_bases(matches, "query") == len(matched)
    assert accuracy(matches, "query", exons) == Accuracy(
        genes=6,
        genes_touched=touched,
        matches=12,
        matches_in_cds=in_cds,
        gene_sensitivity=touched / 6,
        match_specificity=in_cds / 12,
        base_sensitivity=len(matched & coding) / len(coding),
        base_specificity=len(matched & coding) / len(matched),
    )


def test_grazing_a_neighbour_does_not_link_it():
    two_exons_and_a_neighbour = [(0, 0, 300, 0), (0, 400, 700, 0), (0, 690, 1200, 1)]
    exons = Exons(*np.array(two_exons_and_a_neighbour).T)
    matches = table((0, 300, 700, 1000), (400, 700, 900, 1200), (800, 1100, 2000, 2300))
    assert gene_pairs(matches, exons, exons) == {(0, 1): [0, 1]}
