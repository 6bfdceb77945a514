import itertools

import numpy as np
import pytest

from genarch.capo.error_model import ErrorModel
from genarch.capo.mers import shared_mers
from genarch.capo.settings import Mers
from tests.capo.drawn import map_of


def plain_similarity(first, second, errors, k, rho, circular):
    """The thesis's rule, all against all, on two lists of sizes in kb."""

    def overlap(f, g):
        (f_low, f_high), (g_low, g_high) = (
            (size - errors.deviation(size), size + errors.deviation(size)) for size in (f, g)
        )
        return (min(f_high, g_high) - max(f_low, g_low)) / (max(f_high, g_high) - min(f_low, g_low))

    def mers(sizes):
        sizes = [*sizes, *sizes[: k - 1]] if circular else sizes[1:-1]
        return [1000 * np.array(sizes[i : i + k]) for i in range(len(sizes) - k + 1)]

    def found(these, those):
        both_ways = [*mers(those), *(mer[::-1] for mer in mers(those))]
        return sum(
            any(all(overlap(f, g) >= rho for f, g in zip(a, b, strict=True)) for b in both_ways)
            for a in mers(these)
        )

    size = sum(sum(sizes if circular else sizes[1:-1]) for sizes in (first, second))
    return (found(first, second) + found(second, first)) / 2 / size


@pytest.mark.parametrize(("k", "rho"), [(1, 0.95), (2, 0.9), (3, 0.8), (4, 0.7), (3, 0.2)])
@pytest.mark.parametrize("errors", [ErrorModel(), ErrorModel(table=((2000, 400), (6000, 90)))])
@pytest.mark.parametrize("circular", [False, True])
def test_the_index_finds_what_all_against_all_does(k, rho, errors, circular):
    rng = np.random.default_rng(k)
    ancestor = rng.choice([1.5, 3, 7], 16)
    lists = [np.round(ancestor[::way] + rng.normal(0, 0.015, 16), 3) for way in (1, -1, 1)]
    maps = [map_of("m", sizes, circular=circular) for sizes in lists]
    found = shared_mers(maps, errors, Mers(k, rho)).similarities()
    for i, j in itertools.combinations(range(3), 2):
        assert found[i, j] == pytest.approx(
            plain_similarity(lists[i], lists[j], errors, k, rho, circular)
        )
    assert found[0, 1:].sum() > 0


@pytest.mark.parametrize(("deviations", "common"), [(0.21, True), (0.23, False)])
def test_the_default_rule_allows_022_deviations(deviations, common):
    maps = [map_of("a", [1, 100, 30, 5, 1]), map_of("b", [1, 100 + deviations, 30, 5, 1])]
    assert (shared_mers(maps, ErrorModel(), Mers()).similarities()[0, 1] > 0) == common
