from genarch.age.events import Event
from genarch.age.support import Sighting, group_sightings

ALU = "GGCCGGGCGCGGTGGCTCACGCCTGTAATCCCAGCA" * 3


def deletion(start, size, *accuracy):
    return Sighting(Event.replacing(start, start + size, ""), *accuracy)


def test_flawless_contigs_merge_only_if_equal():
    sightings = [deletion(100, 300, 0), deletion(101, 300, 0), deletion(100, 300, 0)]
    assert group_sightings(sightings) == [[0, 2], [1]]


def test_noisy_reads_join_an_exact_contig_and_do_not_move_it():
    reads = [deletion(90, 280, 0.1, True), deletion(90, 280, 0.1, True)]
    sightings = [*reads, deletion(100, 300, 0.001), deletion(100, 100, 0.1, True)]
    assert group_sightings(sightings) == [[3], [2, 0, 1]]


def test_noisy_reads_alone_are_represented_by_the_middle_one():
    sightings = [
        deletion(100, size, rate, True) for size, rate in ((280, 0.08), (300, 0.1), (310, 0.1))
    ]
    [group] = group_sightings(sightings)
    assert group[0] == 1


def test_insertions_merge_if_their_errors_explain_the_difference():
    def insertion(bases, candidate=""):
        return Sighting(Event.replacing(100, 100, bases), 0.01, False, candidate)

    variant = ALU[:50] + "TT" + ALU[51:]
    assert group_sightings([insertion(ALU), insertion(variant)]) == [[0, 1]]
    assert len(group_sightings([insertion(ALU), insertion("AT" * 54)])) == 2
    assert len(group_sightings([insertion(ALU, "a"), insertion(variant, "b")])) == 2
