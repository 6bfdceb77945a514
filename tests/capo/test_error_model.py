import pytest

from genarch.capo.error_model import ErrorModel


def test_the_appendixs_worked_figures():
    assert ErrorModel().deviation(10_000) == pytest.approx(316, abs=1)
    assert ErrorModel().unresolved([500, 2000]) == pytest.approx([0.71, 0.25], abs=0.005)


def test_a_table_is_interpolated_and_continued_by_the_square_root():
    errors = ErrorModel(table=((1000, 100), (9000, 500)))
    assert errors.deviation([250, 1000, 3000, 36_000]) == pytest.approx([50, 100, 200, 1000])
