from itertools import product

import numpy as np
import pytest

from genarch.sequence.arrays import coverage, distinct, equal_pairs, overlaps, ranges


@pytest.fixture(params=[0, 1, 5, 40])
def draw(request):
    random = np.random.default_rng(request.param)
    return lambda low, high: random.integers(low, high, request.param)


def pairs(columns):
    return list(zip(*columns, strict=True))


def test_ranges(draw):
    firsts, counts = draw(-5, 20), draw(0, 4)
    plain = [(i, firsts[i] + step) for i, count in enumerate(counts) for step in range(count)]
    assert pairs(ranges(firsts, counts)) == plain


def test_equal_pairs(draw):
    one, other = draw(0, 9), np.sort(draw(0, 6))
    plain = [(i, j) for i, j in product(range(len(one)), repeat=2) if one[i] == other[j]]
    assert pairs(equal_pairs(one, other)) == plain


def test_overlaps(draw):
    starts, lefts = draw(0, 50), np.sort(draw(0, 50))
    ends, rights = starts + draw(0, 9), np.maximum.accumulate(lefts + draw(0, 3))
    every = product(range(len(starts)), repeat=2)
    plain = [(i, j) for i, j in every if starts[i] < rights[j] and lefts[j] < ends[i]]
    assert pairs(overlaps(starts, ends, lefts, rights)) == plain


def test_coverage_by_intervals_that_may_overhang(draw):
    starts = draw(-10, 40)
    ends = starts + draw(0, 20)
    plain = [((starts <= at) & (at < ends)).sum() for at in range(30)]
    assert coverage(starts, ends, 30).tolist() == [*plain, 0]


def test_distinct(draw):
    values = draw(-1, 9)
    assert distinct(values).tolist() == sorted(set(values) - {-1})
