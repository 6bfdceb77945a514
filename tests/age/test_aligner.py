import random
import tracemalloc
from itertools import pairwise

import pytest
from Bio.Align import PairwiseAligner, substitution_matrices

from genarch.age.aligner import align, align_whole_contig
from genarch.age.alignment import DELETION, INSERTION, Junction, Mode
from genarch.age.scoring import Scoring, named_matrix
from genarch.errors import InputError
from genarch.sequence.dna import reverse_complement
from tests.age import plain
from tests.age.plain import mutated, random_dna

SCORINGS = [Scoring(), Scoring(1, -2, -2, -1), Scoring(2, -1, -1, -1), Scoring(5, -4, -9, 0)]
SPLIT_MODES = [Mode.TANDEM_DUPLICATION, Mode.INVERSION_LEFT, Mode.INVERSION_RIGHT]
AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY"


def cases(count, longest, alphabets=("ACGT", "ACGT", "AT", "ACGTN")):
    """Contigs pieced together from a reference, which is often repetitive."""
    for seed in range(count):
        rng = random.Random(seed)
        letters = rng.choice(alphabets)
        unit = random_dna(rng, rng.randint(0, longest), letters)
        reference = unit if seed % 3 else mutated(rng, unit[: longest // 6] * 6, 0.05, letters)
        cuts = [rng.randint(0, len(reference)) for _ in range(4)]
        a, b, c, d = sorted(cuts) if seed % 4 else cuts
        last = reverse_complement(reference[c:d]) if seed % 5 == 0 else reference[c:d]
        inserted = random_dna(rng, rng.choice([0, 2, longest // 3]), letters)
        contig = mutated(rng, reference[a:b] + inserted + last, rng.choice([0, 0.02, 0.1]), letters)
        yield reference, contig, rng.choice(SCORINGS)


def assert_earns_its_score(alignment):
    assert sum(alignment.tally(flank).score for flank in alignment.flanks) == alignment.score
    for flank in alignment.flanks:
        assert len(flank.steps) - flank.steps.count(DELETION) == flank.length
        span = flank.reference_end - flank.reference_start
        assert len(flank.steps) - flank.steps.count(INSERTION) == span
    for left, right in pairwise(alignment.flanks):
        assert left.contig_end <= right.contig_start
        if alignment.mode in (Mode.INDEL, Mode.SPLICE):
            assert left.reference_end <= right.reference_start


@pytest.mark.parametrize("mode", [Mode.INDEL, *SPLIT_MODES])
def test_one_excision_is_optimal(mode):
    for reference, contig, scoring in [*cases(150, 20), *cases(40, 200)]:
        alignment = align(reference, contig, mode, scoring)
        assert alignment.score == plain.one_excision(reference, contig, scoring, mode)
        assert_earns_its_score(alignment)


def test_two_excisions_equal_the_papers_induction():
    for reference, contig, scoring in cases(25, 14):
        expected = plain.many_excisions(reference, contig, scoring, 2)
        assert align(reference, contig, scoring=scoring, excisions=2).score == expected


@pytest.mark.parametrize("excisions", [0, 2, 4])
def test_many_excisions_are_optimal(excisions):
    for reference, contig, scoring in cases(25, 150):
        alignment = align(reference, contig, scoring=scoring, excisions=excisions)
        assert alignment.score == plain.layered(reference, contig, scoring, excisions)
        assert len(alignment.flanks) <= excisions + 1
        assert_earns_its_score(alignment)


@pytest.mark.parametrize("excisions", [0, 1, 3])
def test_splice_mode_is_optimal_and_keeps_the_whole_cdna(excisions):
    for reference, cdna, scoring in [*cases(60, 20), *cases(20, 150)]:
        alignment = align(reference, cdna, Mode.SPLICE, scoring, excisions=excisions)
        assert alignment.score == plain.whole_contig(reference, cdna, scoring, excisions, False)
        assert sum(flank.length for flank in alignment.flanks) == len(cdna)
        assert_earns_its_score(alignment)


def test_whole_contig_alignment_is_optimal():
    for reference, contig, scoring in cases(60, 100):
        alignment = align_whole_contig(reference, contig, scoring)
        assert alignment.score == plain.whole_contig(reference, contig, scoring, 1, True)
        assert_earns_its_score(alignment)


@pytest.mark.parametrize("mode", SPLIT_MODES)
def test_disjoint_flanks_are_optimal(mode):
    constrained = 0
    for reference, contig, scoring in cases(36, 18):
        contig += reverse_complement(contig)[:6] + contig[-6:]
        alignment = align(reference, contig, mode, scoring, disjoint=True)
        assert alignment.score == plain.disjoint(reference, contig, scoring, mode)
        assert_earns_its_score(alignment)
        spans = sorted((flank.reference_start, flank.reference_end) for flank in alignment.flanks)
        assert all(lower[1] <= upper[0] for lower, upper in pairwise(spans))
        constrained += alignment.score < align(reference, contig, mode, scoring).score
    assert constrained > 5


def test_protein_matches_the_plain_version_and_biopython():
    scoring = Scoring(gap_open=-11, matrix=named_matrix("blosum62"))
    biopython = PairwiseAligner(mode="local", open_gap_score=-11, extend_gap_score=-1)
    biopython.substitution_matrix = substitution_matrices.load("BLOSUM62")
    for reference, contig, _ in cases(30, 150, [AMINO_ACIDS]):
        reference, contig = reference + "W", contig.replace("B", "V") + "W"
        alignment = align(reference, contig, scoring=scoring)
        assert alignment.score == plain.one_excision(reference, contig, scoring, Mode.INDEL)
        assert_earns_its_score(alignment)
        local = align(reference, contig, scoring=scoring, excisions=0)
        assert local.score == biopython.score(reference, contig)


def test_neither_pruning_nor_nested_checkpoints_change_the_alignment(monkeypatch):
    pairs = list(cases(60, 2500))
    modes = [Mode.INDEL, Mode.INVERSION]
    expected = [align(a, b, mode, scoring) for a, b, scoring in pairs for mode in modes]
    for alignment in expected:
        assert_earns_its_score(alignment)
    monkeypatch.setattr("genarch.age.matrix.CHECKPOINT_BYTES", 1)
    assert [align(a, b, mode, scoring) for a, b, scoring in pairs for mode in modes] == expected
    monkeypatch.setattr("genarch.age.aligner.ungapped_score", lambda *_, excise: 0)
    assert [align(a, b, mode, scoring) for a, b, scoring in pairs for mode in modes] == expected


def test_long_flanks_neither_overflow_nor_need_a_matrix():
    reference = random_dna(random.Random(1), 50_000)
    contig = reference[2000:7000] + "NN" + reference[42_000:47_000]
    scoring = Scoring(10, -30, -70, -10)
    align("A" * 4000, "A" * 4000, scoring=scoring)
    tracemalloc.start()
    alignment = align(reference, contig, scoring=scoring)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert alignment.score == 100_000
    assert_earns_its_score(alignment)
    assert peak < 30 << 20


def test_finds_the_strand_and_the_side_of_an_inversion():
    #            flank          inverted            flank
    reference = "GATTCGGATCCTA" "AGGCTTACGTACCGGTAG" "CCATTGAACTGTC"  # fmt: skip
    contig = reverse_complement(reference[13:23]) + reference[31:]
    alignment = align(reference, contig, Mode.INVERSION)
    assert (alignment.mode, alignment.junctions) == (
        Mode.INVERSION_RIGHT,
        [Junction(13, 31, 10, 10)],
    )
    deletion = align(
        reference, reverse_complement(reference[:13] + reference[31:]), both_strands=True
    )
    assert deletion.contig_reversed
    assert deletion.junctions == [Junction(13, 31, 13, 13)]


def test_n_scores_nothing_and_u_reads_as_t():
    assert align("ACGTNNACGT", "acguGNACGU").score == 8


@pytest.mark.parametrize(
    "attempt",
    [
        lambda: Scoring(match=0),
        lambda: Scoring(mismatch=1),
        lambda: Scoring(gap_open=7),
        lambda: Scoring(gap_open=-1, gap_extend=-2),
        lambda: Scoring(gap_open=-101),
        lambda: named_matrix("BLOSUM63"),
        lambda: align("A" * 3_000_001, "A"),
        lambda: align("A" * 10**6, "A" * 10**6),
        lambda: align("A", "A", excisions=51),
        lambda: align("A", "A", Mode.INVERSION, excisions=2),
    ],
)
def test_refuses_what_it_cannot_do_exactly(attempt):
    with pytest.raises(InputError):
        attempt()
