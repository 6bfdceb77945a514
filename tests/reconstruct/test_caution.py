"""Beside a paralog, known or not, reconstruction makes the locus's changes and none of its."""

import numpy as np
import pytest

from genarch.panel.index import index_panel
from genarch.reconstruct.unresolved import unresolved
from genarch.sequence.dna import decode, encode
from tests.paralogous import ALLELES, PARALOG, gene_panel, mutated, person, substituted
from tests.reconstruct.samples import refined_on, sequences

CALLED = ["a1", "a2"]
UNCHANGED = [decode(ALLELES[name]) for name in CALLED]


def refined(folder, genome, with_paralog=True):
    return refined_on(folder, gene_panel(with_paralog), CALLED, genome)


def clouded(result):
    return [range(a - 5, b + 5) for _, a, b, why in unresolved(result) if why == "paralog"]


@pytest.mark.parametrize("copies", [0, 1, 2])
def test_the_locus_gets_its_own_variants_and_not_the_paralogs(tmp_path, copies):
    own = [substituted(ALLELES[name], 4200, 9000) for name in CALLED]
    paralog = np.delete(substituted(PARALOG, 800, 3900, 10_000), range(8000, 8300))
    result = refined(tmp_path, person(*own, paralogs=copies, paralog=paralog))
    assert sequences(result) == list(map(decode, own))
    assert unresolved(result) == []


@pytest.mark.parametrize("is_ours", [True, False])
def test_a_variant_where_the_two_are_identical_is_left_and_listed(tmp_path, is_ours):
    own = [substituted(ALLELES[name], *[6000] * is_ours) for name in CALLED]
    result = refined(tmp_path, person(*own, paralog=substituted(PARALOG, *[6000] * (not is_ours))))
    assert sequences(result) == UNCHANGED
    assert clouded(result) and all(6000 in interval for interval in clouded(result))


@pytest.mark.parametrize("copies", [1, 2])
def test_an_unknown_paralog_changes_nothing(tmp_path, copies):
    result = refined(tmp_path, person(*CALLED, paralogs=copies), with_paralog=False)
    assert sequences(result) == UNCHANGED
    assert any(9000 in interval for interval in clouded(result))


@pytest.mark.parametrize("seed", range(6))
def test_a_short_likeness_from_elsewhere_spares_the_rest(tmp_path, seed):
    own = [substituted(ALLELES[name], 2000) for name in CALLED]
    piece = mutated(ALLELES["a3"][8000:9500], 0.025, seed)
    result = refined(tmp_path, person(*own, paralog=piece), with_paralog=False)
    assert sequences(result) == list(map(decode, own))
    assert clouded(result) and all(7500 < interval.start < 10_000 for interval in clouded(result))


@pytest.mark.parametrize("units", [22, 50])
def test_a_simple_repeat_of_another_length_is_mended_or_listed(tmp_path, units):
    def with_repeat(name, units):
        return np.insert(ALLELES[name], 4000, encode("TTTC" * units))

    panel = index_panel({"a1": with_repeat("a1", 5), "a2": with_repeat("a2", 8)}, 150)
    own = [with_repeat("a1", units), with_repeat("a2", 8)]
    result = refined_on(tmp_path, panel, CALLED, person(*own, paralogs=0))
    is_listed = any(abs(interval.start - 4000) < 100 for interval in unresolved(result))
    assert is_listed or sequences(result) == list(map(decode, own))
