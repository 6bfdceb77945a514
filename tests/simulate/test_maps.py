import numpy as np
import pytest

from genarch.simulate.maps import add_noise
from genarch.simulate.settings import MapNoise
from tests.capo.drawn import map_of

EXACT = {"sizing": 0, "resolution": 0}
EVEN = map_of("even", [10] * 4000, circular=True)


def test_sizing_error_follows_the_square_root():
    (contig,) = add_noise(EVEN, MapNoise(0.1, 0), 1).contigs
    assert np.diff(contig.sites).std() == pytest.approx(316, rel=0.05)


@pytest.mark.parametrize(("gap", "lost"), [(0.5, 0.71), (2, 0.25)])
def test_close_cuts_are_lost_as_the_appendix_says(gap, lost):
    pairs = map_of("pairs", [50, gap] * 2000 + [50])
    seen = add_noise(pairs, MapNoise(0, 1000), 1)
    assert (4000 - seen.site_count) / 2000 == pytest.approx(lost, abs=0.03)
    assert seen.length == pairs.length


def test_missed_and_false_cuts_come_at_their_rates():
    assert add_noise(EVEN, MapNoise(**EXACT, missed_cuts=0.2), 1).site_count == pytest.approx(
        3200, 0.03
    )
    assert add_noise(EVEN, MapNoise(**EXACT, false_cuts=25), 1).site_count == pytest.approx(
        5000, 0.03
    )


def test_the_seed_and_the_name_decide_the_noise():
    def length(name, seed):
        return add_noise(map_of(name, [10] * 20), MapNoise(), seed).length

    assert length("a", 1) == length("a", 1)
    assert len({length("a", 1), length("a", 2), length("b", 1)}) == 3
