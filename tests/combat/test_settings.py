import pytest

from genarch.combat.settings import Settings, fit_to_genomes, threshold_bounds
from genarch.config.schema import schema_of
from genarch.stages.compare.settings import ComparisonEntry


@pytest.mark.parametrize(
    ("bases", "k", "similarity", "low", "high"),
    [
        (1e9, 8, 0.8, 162, 200),
        (1e6, 6, 0.8, 108, 200),
        (1e9, 9, 0.6, 35, 150),
        (1e6, 6, 0.6, 108, 150),
    ],
)
def test_table_5_5(bases, k, similarity, low, high):
    # The table rounds some bounds down and others to the nearest.
    assert threshold_bounds(bases, 1000, k, similarity) == pytest.approx((low, high), abs=0.7)


def test_mers_lengthen_with_the_genomes():
    sizes = [1e5, 5e6, 12e6, 63e6, 3e9]
    assert [fit_to_genomes(Settings(), size, size).k for size in sizes] == [5, 6, 6, 7, 8]
    assert [fit_to_genomes(Settings(scheme="III"), s, s).k for s in sizes] == [3, 4, 4, 4, 4]


def test_given_values_stay():
    given = Settings(k=9, min_shared=1)
    assert fit_to_genomes(given, 10**6, 10**6) == given


def test_the_library_and_the_schema_have_the_same_defaults():
    keys = schema_of(ComparisonEntry)["properties"]
    for name, value in vars(Settings()).items():
        if name != "seed":
            assert keys[name]["default"] == ("auto" if value == 0 else value)
