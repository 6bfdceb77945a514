"""Each step against a plain, slow version."""

from collections import Counter
from itertools import pairwise, product

import numpy as np
import pytest

from genarch.mapping.builtin import map_reads
from genarch.mapping.pairing import mate_hits
from genarch.panel.index import index_panel
from genarch.reconstruct.differences import differences
from genarch.reconstruct.draft import Draft
from genarch.reconstruct.edits import Edit, applied
from genarch.reconstruct.kmer_counts import KmerCounts
from genarch.reconstruct.phasing import solve_phase
from genarch.reconstruct.remapping import Remapper
from genarch.reconstruct.variants import variants_of
from genarch.sage.runs import best_runs
from genarch.sequence.dna import decode, encode, reverse_complement
from genarch.sequence.reads import Reads
from genarch.sequence.seeds import Sketch
from genarch.simulate.reads import Library, simulate_reads
from tests.reconstruct.samples import diverged, random_bases

GENE = random_bases(1500, 2)
LOCUS = encode(random_bases(2000, 1) + GENE + diverged(GENE, 0.02, 3) + random_bases(2000, 4))


@pytest.fixture(scope="module")
def reads():
    return Reads.concatenate(list(simulate_reads({"locus": LOCUS}, Library(), 1)))


def random_edits(codes, random, count=8, longest=80):
    cuts = np.sort(random.choice(np.arange(300, len(codes) - 400), count, replace=False)).tolist()
    edits = []
    for start, following in zip(cuts, [*cuts[1:], len(codes)], strict=True):
        removed, added = random.choice([0, 1, 1, 3, longest], 2).tolist()
        inserted = random.integers(4, size=added, dtype=np.uint8).tobytes()
        edits.append(Edit(0, start, min(start + removed, following), inserted))
    return edits


@pytest.mark.parametrize("seed", range(20))
def test_differences_turn_one_sequence_into_the_other(seed):
    other = applied(LOCUS, random_edits(LOCUS, np.random.default_rng(seed)))
    spans = differences(Sketch.of(LOCUS), Sketch.of(other), 51)
    edits = [Edit(0, a, b, other[c:d].tobytes()) for a, b, c, d in spans.tolist()]
    assert decode(applied(LOCUS, edits)) == decode(other)
    assert (spans[1:, 0] - spans[:-1, 1] >= 51).all()
    assert (spans[:, 1] - spans[:, 0]).sum() < 8 * 130


def test_a_lost_paralog_is_one_difference():
    shorter = np.delete(LOCUS, range(2700, 4200))
    ((start, end, first, last),) = differences(Sketch.of(LOCUS), Sketch.of(shorter), 51)
    assert (end - start, last - first) == (1500, 0)


@pytest.mark.parametrize("seed", range(30))
def test_best_runs_match_brute_force(seed):
    gains = np.random.default_rng(seed).normal(0, 3, 9)
    best = max(
        gains @ taken - 3 * (np.diff(taken, prepend=0) == 1).sum()
        for taken in product((0, 1), repeat=len(gains))
    )
    assert sum(gains[run].sum() - 3 for run in best_runs(gains, 3)) == pytest.approx(best)


def test_kmer_counts_match_a_counter(reads):
    counts = KmerCounts(reads.bases, [LOCUS], 0.05)
    mates = [decode(reads.bases[row]) for row in range(len(reads.bases))]
    mates += map(reverse_complement, mates[:])
    plain = Counter(m[i : i + counts.k] for m in mates for i in range(len(m) - counts.k + 1))
    letters = decode(LOCUS)
    wanted = [plain[letters[i : i + counts.k]] for i in range(len(letters) - counts.k + 1)]
    assert counts.counts[counts.numbers(LOCUS)].tolist() == [n * (n > 1) for n in wanted]


@pytest.mark.parametrize("seed", range(10))
def test_the_gain_of_edits_equals_that_of_the_whole_sequence(reads, seed):
    counts = KmerCounts(reads.bases, [LOCUS], 0.05)
    edits = random_edits(LOCUS, np.random.default_rng(seed), count=30)
    old, new = counts.numbers(LOCUS), counts.numbers(applied(LOCUS, edits))
    gain = counts.gain(*counts.exchanged(edits, [LOCUS]))
    assert gain == pytest.approx(counts.gain(old, new))
    assert gain < 0
    counts.exchange(old, new)
    assert counts.gain(new, old) == pytest.approx(-gain)


def test_remapping_equals_mapping_afresh(reads):
    remapper, codes, random = Remapper(reads), LOCUS, np.random.default_rng(1)
    for _ in range(4):
        sequences = [codes, LOCUS]
        stretches = index_panel(dict(enumerate(sequences)), 150).stretches
        placements = map_reads(stretches, reads)
        for copy, hits in enumerate(remapper.hits(sequences)):
            afresh = mate_hits(placements, stretches, copy)
            assert hits.first.tolist() == afresh.first.tolist()
            assert hits.table.tolist() == afresh.table.tolist()
        codes = applied(codes, random_edits(codes, random))


@pytest.mark.parametrize("seed", range(40))
def test_variants_spell_the_draft_after_rounds_of_edits(seed):
    random = np.random.default_rng(seed)
    called = random.integers(2 + seed % 3, size=1500, dtype=np.uint8)
    draft = Draft.of(called, (200, 1300), 100)
    for number in range(3):
        draft = draft.edited([(edit, number) for edit in random_edits(draft.codes, random, 12, 55)])
    for turn in (str, reverse_complement):
        variants = variants_of(draft, is_reversed=turn is reverse_complement)
        edits = [Edit(0, v.start, v.end, v.inserted.tobytes()) for v in variants]
        assert decode(applied(encode(turn(decode(called))), edits)) == turn(decode(draft.whole))
        assert all(variant.changes for variant in variants)
        for before, edit in pairwise(edits):
            needs_anchor = edit.start == edit.end or not edit.inserted
            assert edit.start - before.end >= needs_anchor


def test_variants_are_split_left_aligned_and_forget_what_was_undone():
    called = encode("GATTACAGGCTCCCCAGTCAGTTGACCATGA")
    draft = Draft.of(called, (0, len(called)), 0)
    draft = draft.edited([(Edit(0, 2, 3, b"\0"), 0), (Edit(0, 14, 15, b""), 1)])
    draft = draft.edited(
        [(Edit(0, 2, 3, b"\3"), 2), (Edit(0, 20, 27, encode("ATGACCC").tobytes()), 3)]
    )
    found = [(v.start, v.end, decode(v.inserted), v.kind, v.changes) for v in variants_of(draft)]
    assert found == [
        (11, 12, "", "INDEL", [1]),
        (21, 22, "A", "SNV", [3]),
        (27, 28, "C", "SNV", [3]),
    ]


def test_a_deletion_is_split_from_the_variants_beside_it():
    allele = applied(LOCUS[100:1900], [Edit(0, 0, 2, b""), Edit(0, 300, 1500, b"")])
    allele[310] ^= 1
    draft = Draft.of(LOCUS, (0, len(LOCUS)), 0).edited([(Edit(0, 100, 1900, allele.tobytes()), 0)])
    found = [(v.end - v.start, len(v.inserted), v.kind) for v in variants_of(draft)]
    assert found == [(2, 0, "INDEL"), (1200, 0, "DEL"), (1, 1, "SNV")]


def test_phase_follows_the_votes_and_breaks_without_them():
    links = {1: Counter({0: -5}), 2: Counter({1: 4, 0: 1}), 3: Counter({2: 1}), 4: Counter({3: -2})}
    sides, blocks = solve_phase(5, links)
    assert (sides.tolist(), blocks) == ([1, -1, -1, 1, -1], [[0, 1, 2], [3, 4]])
