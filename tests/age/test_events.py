import random

import pytest

from genarch.age.events import Event, EventType, Prediction, agreement, left_aligned
from tests.age.plain import random_dna

DEL, INS, DUP, INV, _ = EventType


def equivalents(event, reference):
    """Every event of the same type that gives the same sequence, by trying them all."""
    result, size = event.apply(reference), len(event.inserted)
    spans = [(s, e) for s in range(len(reference) + 1) for e in range(s, len(reference) + 1)]
    others = (Event(s, e, event.type, result[s : s + size]) for s, e in spans)
    return [other for other in others if other.apply(reference) == result]


@pytest.mark.parametrize("kind", [DEL, INS, DUP, INV])
def test_left_alignment_and_homology_equal_brute_force(kind):
    rng = random.Random(0)
    for _ in range(200):
        reference = random_dna(rng, 16, "AT")
        start, end = sorted(rng.sample(range(17), 2))
        event = Event(start, end, kind)
        if kind is INS:
            event = Event(start, start, kind, random_dna(rng, rng.randint(1, 5), "AT"))
        if event.apply(reference) != reference:
            same, aligned = equivalents(event, reference), left_aligned(event, reference)
            assert aligned.apply(reference) == event.apply(reference)
            assert aligned.start == same[0].start
            assert aligned.homology == event.apply(reference)[aligned.start : same[-1].start]


def test_a_replacement_loses_the_letters_that_it_keeps():
    assert left_aligned(Event.replacing(1, 7, "CTG"), "ACAAAAGA") == Event(2, 6, DEL, "T")


@pytest.mark.parametrize(
    ("event", "prediction", "confirmed"),
    [
        (Event(1000, 2000, DEL), Prediction(1200, 2000), True),
        (Event(1000, 2000, DEL), Prediction(1201, 2000), False),
        (Event(1000, 1060, DEL), Prediction(1050, 1110), True),
        (Event(1000, 1060, DEL), Prediction(1051, 1110), False),
        (Event(1000, 1060, DEL, homology="A" * 90), Prediction(1140, 1200), True),
        (Event(1000, 2000, DEL), Prediction(1000, 2000, INV), False),
        (Event(1000, 1000, INS, "A" * 300), Prediction(950, 950, INS), True),
        (Event(1000, 1000, INS, "A" * 300), Prediction(949, 949, INS), False),
        (Event(1000, 1000, INS, "A" * 300), Prediction(900, 1200, DUP), True),
        (Event(1000, 1300, DUP), Prediction(1340, 1340, INS), True),
        (Event(1000, 1300, DUP), Prediction(1360, 1360, INS), False),
    ],
)
def test_the_papers_confirmation_rule(event, prediction, confirmed):
    assert agreement(event, prediction).confirmed == confirmed
