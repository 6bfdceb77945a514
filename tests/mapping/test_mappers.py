import numpy as np
import pytest

from genarch.mapping import builtin
from genarch.mapping.banded import SATURATED, WIDTH, align_in_windows, pack_bases
from genarch.mapping.base_alignment import align_mates, cigar
from genarch.mapping.pairing import (
    ABSENT,
    any_insert_up_to,
    estimate_inserts,
    mate_hits,
    pair_mates,
)
from genarch.panel.index import index_panel
from genarch.sequence.dna import encode
from genarch.sequence.reads import Ragged, Reads
from genarch.simulate.reads import origin
from genarch.stages.genotype.mapping import index_for_bowtie2, map_with_bowtie2
from tests.genotyping import CODES, panel, random_dna, reads_of


def plain_banded_cost(read, mismatch_costs, window):
    """Gotoh's forward recurrence over (bases read, bases of the window), inside the band."""
    best = {(0, j): 0 for j in range(WIDTH)}
    inserting, deleting = {}, {}
    for i in range(1, len(read) + 1):
        for j in range(i, i + WIDTH):
            step = (
                1
                if 4 in (read[i - 1], window[j - 1])
                else mismatch_costs[i - 1] * (read[i - 1] != window[j - 1])
            )
            inserting[i, j] = min(best.get((i - 1, j), 999) + 8, inserting.get((i - 1, j), 999) + 3)
            deleting[i, j] = min(best.get((i, j - 1), 999) + 8, deleting.get((i, j - 1), 999) + 3)
            best[i, j] = min(best[i - 1, j - 1] + step, inserting[i, j], deleting[i, j])
    return min(SATURATED, *(best[len(read), len(read) + d] for d in range(WIDTH)))


def test_banded_costs_equal_the_plain_recurrence():
    random = np.random.default_rng(0)
    text = random_dna(6000)
    text[random.integers(0, 6000, 60)] = 4
    reads, starts = [], random.integers(0, 5500, 60)
    for start in starts:
        read = text[start + random.integers(5, 25) :][: random.integers(30, 90)].copy()
        read[random.integers(0, len(read), random.integers(6))] = random.integers(5)
        at, size = random.integers(len(read) - 12), random.integers(12)
        reads.append(
            np.delete(read, range(at, at + size))
            if start % 2
            else np.insert(read, at, random_dna(size))
        )
    costs = [np.where(r == 4, 1, random.integers(2, 7, len(r))).astype(np.uint8) for r in reads]
    packed = Ragged.of([pack_bases(*pair) for pair in zip(reads, costs, strict=True)])
    candidates = np.column_stack([np.arange(60), starts]).astype(np.int32)
    plain = [
        plain_banded_cost(read.tolist(), own.tolist(), text[start : start + 150].tolist())
        for read, own, start in zip(reads, costs, starts, strict=True)
    ]
    assert align_in_windows(packed, text, candidates)[1].tolist() == plain


def places_on(index, placements, haplotype):
    hits = mate_hits(placements, index.stretches, haplotype)
    return pair_mates(hits, placements.mate_lengths, any_insert_up_to(1000))


def test_shared_stretches_give_what_each_haplotype_gives_alone():
    reads = reads_of("H02", "H09", coverage=1)
    together = builtin.map_reads(panel().stretches, reads)
    assert len(panel().stretches.text) < 0.6 * len(panel().sequences.data)
    for haplotype in (0, 3, 8):
        single = index_panel({"only": panel().sequences[haplotype]}, 150)
        alone = places_on(single, builtin.map_reads(single.stretches, reads), 0)
        assert np.array_equal(places_on(panel(), together, haplotype), alone)


def test_every_read_is_placed_at_its_origin_on_any_number_of_threads():
    reads = reads_of("H05", coverage=40, errors=None)
    placements = builtin.map_reads(panel().stretches, reads)
    places = places_on(panel(), placements, 4)
    perfect = places.take(places.costs == 0)
    found = set(
        zip(perfect.fragments, perfect.lefts, perfect.rights, perfect.is_reverse, strict=True)
    )
    origins = map(origin, map(reads.name, range(len(reads))))
    assert {(i, o.start, o.end, o.strand == "-") for i, o in enumerate(origins)} <= found
    assert np.array_equal(
        places_on(panel(), builtin.map_reads(panel().stretches, reads, 3), 4), places
    )
    inserts = estimate_inserts(mate_hits(placements, panel().stretches, 4), placements.mate_lengths)
    assert (inserts.median, inserts.deviation) == pytest.approx((450, 80), abs=8)


def test_pair_costs_follow_the_paper():
    text = random_dna(5000)
    forward, reverse = text[1000:1100].copy(), 3 - text[1300:1400][::-1]
    forward[50] ^= 1
    gapped = np.delete(text[2000:2103], [40, 41, 42])
    mates = [forward, reverse, forward, 3 - text[4000:4100][::-1], gapped, encode("")]
    bases = Ragged.of(mates)
    reads = Reads(
        Ragged.of([b"a", b"b", b"c"]), bases, Ragged(np.full_like(bases.data, 40), bases.offsets)
    )
    index = index_panel({"only": text}, 150)
    places = places_on(index, builtin.map_reads(index.stretches, reads), 0)
    rows = np.array([places.fragments, places.first_starts, places.second_starts, places.costs])
    assert rows.T.tolist() == [
        [0, 1000, 1300, 6],  # the mates' sum
        [1, 1000, ABSENT, 96],  # too far apart: each alone, plus 90
        [1, ABSENT, 4000, 90],
        [2, 2000, ABSENT, 14],  # a single read has no mate to miss
    ]
    aligned = align_mates(reads, places, text)
    start, end, operations = cigar(aligned.columns_of(4))
    assert (start, end, operations.partition("M")[2][:2]) == (2000, 2103, "3D")
    assert cigar(aligned.mirrored(5000).columns_of(4)) == (3900, 4000, "100M")


def test_the_built_in_mapper_finds_bowtie2s_best_places(tool, tmp_path):
    tool("bowtie2")
    folder = tmp_path / "it's an index"
    index_for_bowtie2(panel().stretches, folder)
    reads = reads_of(np.delete(CODES["H03"], np.arange(0, 30000, 700)), coverage=3)
    best = []
    for placements in (
        builtin.map_reads(panel().stretches, reads),
        map_with_bowtie2(panel().stretches, folder, reads, 1),
    ):
        best.append(np.full(len(reads), 999))
        places = places_on(panel(), placements, 4)
        np.minimum.at(best[-1], places.fragments, places.costs)
    assert np.mean(best[0] <= best[1]) >= 0.995
    assert np.mean(best[0] == best[1]) >= 0.85
