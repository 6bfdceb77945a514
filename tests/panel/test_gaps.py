import numpy as np
import pytest

from genarch.panel.gaps import NO_DONOR
from genarch.panel.index import index_panel
from genarch.sequence.dna import encode, reverse_complement
from tests.reconstruct.samples import diverged, random_bases

NEAR = random_bases(20_000, 1)
OWN = diverged(NEAR, 0.003, 2)
OTHERS = {"far": diverged(NEAR, 0.02, 3), "near": NEAR, "further": diverged(NEAR, 0.03, 4)}


def indexed(record, others=OTHERS):
    return index_panel({name: encode(s) for name, s in ({"own": record} | others).items()}, 150)


@pytest.mark.parametrize("unknown", [100, 5000, 8000])
@pytest.mark.parametrize("turn", [str, reverse_complement])
def test_a_gap_takes_its_nearest_relatives_bases_and_length(unknown, turn):
    record = turn(OWN[:6000] + "N" * unknown + OWN[11_000:])
    panel = indexed(record)
    assert np.array_equal(panel.sequences[0], encode(OWN[:6000] + NEAR[6000:11_000] + OWN[11_000:]))
    assert np.array_equal(panel.as_given(0), encode(record))
    for start, end in [(100, 6000), (11_000, 12_000)]:
        first, last = panel.turned(0, start, end)
        assert turn(record[first:last]) == OWN[start:end]
        assert panel.from_record(0, first, last) == (start, end)


@pytest.mark.parametrize("padding", ["", "N" * 300])
@pytest.mark.parametrize(("start", "end"), [(0, 9000), (9000, 20_000), (8000, 10_000)])
def test_a_partial_record_does_not_shorten_the_interval(start, end, padding):
    panel = indexed(padding + OWN[start:end] + padding)
    assert panel.shared.tolist() == [[0, 20_000]] * 4
    assert np.array_equal(panel.sequences[0], encode(NEAR[:start] + OWN[start:end] + NEAR[end:]))
    assert panel.from_record(0, len(padding), len(padding) + end - start) == (start, end)


def test_a_little_n_at_an_end_is_a_ragged_end():
    panel = indexed("N" * 1500 + OWN[1500:])
    assert [panel.turned(h, *panel.shared[h]) for h in range(4)] == [(1500, 20_000)] * 4
    assert panel.fills(0) == []


def test_a_gap_that_no_record_spans_stays():
    record = OWN[:6000] + "N" * 500 + OWN[6500:]
    panel = indexed(record, {"near": NEAR[:6100] + "N" * 100 + NEAR[6200:]})
    assert np.array_equal(panel.sequences[0], encode(record))
    assert [gap.donor for gap in panel.gaps_of(0)] == [NO_DONOR]


def test_a_deletion_is_not_taken_for_a_gap_of_a_stated_length():
    panel = indexed(
        OWN[:6000] + "N" * 5000 + OWN[11_000:], OTHERS | {"cut": OWN[:6000] + OWN[11_000:]}
    )
    assert panel.names[panel.fills(0)[0].donor] == "near"
