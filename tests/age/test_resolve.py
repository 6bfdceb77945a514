import random

import pytest

from genarch.age.events import Event, EventType, Prediction, left_aligned
from genarch.age.resolve import Status, Thresholds, resolve
from genarch.sequence.dna import reverse_complement
from tests.age.plain import mutated, random_dna

DEL, INS, DUP, INV, CPX = EventType
RANDOM = random.Random(7)
WINDOW, NOVEL = random_dna(RANDOM, 4000), random_dna(RANDOM, 400)


def contig_of(event, junction, flank=300, window=WINDOW):
    return event.apply(window)[junction - flank : junction + len(event.inserted) + flank]


def substituted(contig, *positions):
    letters = list(contig)
    for position in positions:
        letters[position] = {"A": "C", "C": "G", "G": "T", "T": "A"}[letters[position]]
    return "".join(letters)


@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize(
    ("event", "junction"),
    [
        (Event(1000, 3000, DEL), 1000),
        (Event(1000, 1500, DEL, NOVEL[:7]), 1000),
        (Event(1000, 1000, INS, NOVEL), 1000),
        (Event(1000, 1100, CPX, NOVEL[:100]), 1000),
        (Event(1000, 3000, DUP), 3000),
        (Event(1000, 3000, DUP, NOVEL[:9]), 3000),
        (Event(1000, 1220, DUP), 1220),
        (Event(1000, 3000, INV), 1000),
        (Event(1000, 3000, INV), 3000),
        (Event(1000, 3000, INV, NOVEL[:9]), 1000),
        (Event(1000, 3000, INV, NOVEL[:9], inserted_at_end=True), 3000),
        (Event(1000, 1080, INV), 1000),
    ],
)
def test_finds_the_type_strand_and_allele(event, junction, reverse):
    contig = contig_of(event, junction)
    found = resolve(reverse_complement(contig).lower() if reverse else contig, WINDOW)
    assert (found.status, found.event.type) == (Status.RESOLVED, event.type)
    assert contig in found.event.apply(WINDOW)
    assert abs(found.event.length - event.length) <= 8
    if event.type is not INV:
        assert found.alignment.contig_reversed == reverse
        assert found.event.apply(WINDOW) == event.apply(WINDOW)


@pytest.mark.parametrize(
    ("event", "junction"),
    [
        (Event(1000, 3000, DEL), 1000),
        (Event(1000, 3000, DUP), 3000),
        (Event(1000, 3000, INV), 1000),
        (Event(1000, 1000, INS, NOVEL), 1000),
    ],
)
def test_an_error_beside_the_junction_does_not_move_it(event, junction):
    contig = substituted(contig_of(event, junction), 20, 90, 150, 220, 297, -60, -200)
    assert resolve(contig, WINDOW).event == left_aligned(event, WINDOW)


def test_an_inserted_repeat_unit_is_excised_though_it_would_align():
    rng = random.Random(3)
    units = [substituted(NOVEL[:60], *rng.sample(range(60), 2)) for _ in range(41)]
    window = "".join(units[1:])
    event = Event(1200, 1200, INS, units[0] * 3)
    assert resolve(contig_of(event, 1200, 200, window), window).event == left_aligned(event, window)


@pytest.mark.parametrize(("kind", "junction"), [(INV, 1000), (DUP, 3000)])
def test_a_diverged_copy_of_the_far_flank_does_not_make_a_deletion(kind, junction):
    event = Event(1000, 3000, kind)
    contig = contig_of(event, junction)
    decoy = substituted(contig[-120:], *range(7, 120, 15))
    window = WINDOW[:3500] + decoy + WINDOW[3500:]
    assert resolve(contig, window).event == left_aligned(event, window)


def test_the_prediction_names_a_spanned_copy():
    contig = contig_of(Event(1000, 1100, DUP), 1100)
    assert resolve(contig, WINDOW).event.type is INS
    assert resolve(contig, WINDOW, prediction=Prediction(990, 1120)).event.type is DUP
    assert resolve(contig, WINDOW, prediction=Prediction(990, 990, INS)).event.type is INS


def test_a_noisy_read_gives_nearly_the_event():
    read = mutated(random.Random(1), contig_of(Event(1500, 2000, DEL), 1500, 1000), 0.13)
    event = resolve(read, WINDOW).event
    assert event.type is DEL
    assert abs(event.start - 1500) + abs(event.end - 2000) < 20


def test_contigs_with_no_event_are_not_split():
    rng = random.Random(2)
    contigs = [mutated(rng, WINDOW[1000:2000], rate) for rate in [0, 0.01, 0.03, 0.12] * 5]
    assert not any(resolve(contig, WINDOW).event for contig in contigs)


@pytest.mark.parametrize(
    ("contig", "thresholds", "status"),
    [
        (NOVEL, Thresholds(), Status.UNALIGNED),
        ("N" * 100, Thresholds(), Status.UNALIGNED),
        ("A", Thresholds(), Status.UNALIGNED),
        (WINDOW[500:900], Thresholds(), Status.NO_GAIN),
        (WINDOW[500:900] + WINDOW[2000:2022], Thresholds(), Status.SHORT_FLANK),
        (WINDOW[500:900] + WINDOW[2000:2022], Thresholds(min_flank=15), Status.RESOLVED),
        (WINDOW[500:900] + NOVEL, Thresholds(), Status.SHORT_FLANK),
        (WINDOW[500:900] + WINDOW[925:1300], Thresholds(), Status.TOO_SMALL),
        (WINDOW[500:900] + WINDOW[950:1300], Thresholds(min_gain=100), Status.NO_GAIN),
    ],
    ids=range(9),
)
def test_gives_the_reason(contig, thresholds, status):
    assert resolve(contig, WINDOW, thresholds).status is status
