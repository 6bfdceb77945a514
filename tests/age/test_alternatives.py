import random

import numpy as np
import pytest

from genarch.age.aligner import align
from genarch.age.alignment import Junction, Mode
from genarch.age.alternatives import alternative_junctions
from genarch.age.scoring import Scoring
from tests.age import plain


def optimal_cells(alignment):
    """Every (i, j, k, m) at which the first flank can end and the second start."""
    left, right = plain.flank_scores(
        alignment.reference, alignment.contig, alignment.scoring, alignment.mode
    )
    total = left[:, :, None, None] + right
    return {
        (i, j, k, m)
        for i, j, k, m in np.argwhere(total == alignment.score).tolist()
        if j <= m and (i <= k or alignment.mode is not Mode.INDEL) and left[i, j] and right[k, m]
    }


def leftmost(cells, cell):
    while (before := tuple(x - 1 for x in cell)) in cells:
        cell = before
    return cell


def as_cell(alignment, junction):
    left, right = alignment.flanks
    length = len(alignment.reference)
    i = length - junction.exit if left.inverted else junction.exit
    k = length - junction.entry if right.inverted else junction.entry
    return i, junction.contig_start, k, junction.contig_end


@pytest.mark.parametrize("mode", [Mode.INDEL, Mode.TANDEM_DUPLICATION, Mode.INVERSION])
def test_lists_each_other_optimum_once(mode):
    rng, with_alternatives = random.Random(0), 0
    for _ in range(150):
        reference, contig = plain.random_dna(rng, 40), plain.random_dna(rng, 12)
        alignment = align(reference, contig, mode, Scoring(1, -2, -2, -1))
        if len(alignment.flanks) == 2:
            cells = optimal_cells(alignment)
            own = leftmost(cells, as_cell(alignment, alignment.junctions[0]))
            found = [as_cell(alignment, junction) for junction in alternative_junctions(alignment)]
            assert sorted([own, *found]) == sorted({leftmost(cells, cell) for cell in cells})
            with_alternatives += bool(found)
    assert with_alternatives > 30


def test_sliding_along_identical_sequence_is_no_alternative():
    assert alternative_junctions(align("GGATCAACCCACTTG", "GGATCAACTTG")) == []
    assert alternative_junctions(align("GTACCCACTACT", "GTAACT")) == [Junction(3, 9, 3, 3)]


def test_a_microsatellite_with_too_many_peaks_gives_the_same_alternatives(monkeypatch):
    rng = random.Random(1)
    left, right = plain.random_dna(rng, 200), "CAG" * 30
    alignment = align(left + "TTTTTTTTTT" + right + "CAG" * 20, left + "G" + right)
    expected = alternative_junctions(alignment)
    assert len(expected) == 19
    monkeypatch.setattr("genarch.age.alternatives.MOST_PEAKS", 300)
    assert alternative_junctions(alignment) == expected
