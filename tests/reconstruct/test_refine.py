import pytest

from genarch.reconstruct.edits import Source
from genarch.reconstruct.unresolved import unphased, unresolved
from genarch.reconstruct.variants import variants_of
from genarch.sequence.dna import reverse_complement
from genarch.simulate.reads import Library
from genarch.stages.reconstruct import fishing
from tests.reconstruct.samples import diverged, random_bases, refined, sequences, substituted

A = random_bases(16_000, 1)
B, C = diverged(A, 0.01, 2), diverged(A, 0.01, 3)
PANEL = {"A": A, "B": B, "C": C}
NOVEL = random_bases(3000, 4)
INSERTED = A[:6000] + NOVEL + A[6000:]


def test_the_truth_comes_back_unchanged(tmp_path):
    result = refined(tmp_path, PANEL, "AB", [A, B])
    assert sequences(result) == [A, B]
    assert (result.kept, unresolved(result), result.is_converged) == ([], [], True)


def test_a_recombinant_follows_its_donor(tmp_path):
    truth = [A[:8000] + C[8000:15_000] + A[15_000:], B]
    result = refined(tmp_path, PANEL, "AB", truth)
    assert sequences(result) == truth
    largest = max(result.kept, key=lambda kept: kept.credit.gain).change
    assert (largest.source, largest.donor) == (Source.RECOMBINANT, "C")
    assert result.before.score - result.after.score == pytest.approx(sum(result.round_gains))
    credited = sum(kept.credit.gain for kept in result.kept)
    assert credited == pytest.approx(sum(result.round_gains), rel=0.02)


def test_a_hidden_haplotype_is_no_donor(tmp_path):
    truth = [A[:8000] + C[8000:9000] + A[9000:], B]
    result = refined(tmp_path, PANEL, "AB", truth, exclude=["C"])
    assert list(result.evidence.donors) == ["A", "B"]
    assert sequences(result) == truth


@pytest.mark.parametrize(
    ("kind", "allele"),
    [
        ("DEL", ""),
        ("DUP", 2 * A[6000:8000]),
        ("INV", reverse_complement(A[6000:8000])),
        ("DUP", A[6000:6100] + A[6000:8000]),
        ("INS", NOVEL[:200] + A[6000:8000]),
        ("INS", NOVEL + A[6000:8000]),
    ],
    ids=["deletion", "duplication", "inversion", "short copy", "insertion", "unrecruited"],
)
def test_structural_variants_are_exact(tmp_path, kind, allele):
    truth = [A[:6000] + allele + A[8000:], B]
    result = refined(tmp_path, PANEL, "AB", truth)
    assert sequences(result) == truth
    assert [variant.kind for variant in variants_of(result.drafts[0])] == [kind]


def test_unequal_crossover_gains_and_loses_a_paralog(tmp_path):
    first = random_bases(4000, 5)
    second = diverged(first, 0.03, 6)
    two, one = A[:5000] + first + second + A[5000:9000], A[:5000] + first + A[5000:9000]
    three = A[:5000] + first + second[:2000] + first[2000:] + second + A[5000:9000]
    (gained,) = sequences(refined(tmp_path, {"two": two}, ["two"], [three]))
    # Only depth tells where the crossover lies, so a few paralogous bases beside it may be wrong.
    assert sum(found != true for found, true in zip(gained, three, strict=True)) < 10
    assert sequences(refined(tmp_path, {"two": two}, ["two"], [one])) == [one]


def test_a_variant_goes_to_its_own_paralog(tmp_path):
    gene = random_bases(3000, 5)
    called = (
        A[:3000] + gene + A[3000:4000] + substituted(gene, range(100, 3000, 400)) + A[4000:7000]
    )
    truth = [substituted(called, [8500]), called]
    assert sorted(sequences(refined(tmp_path, {"H": called}, "HH", truth))) == sorted(truth)


def test_read_pairs_phase_novel_variants(tmp_path):
    first = substituted(A, [5000, 5300, 5600, 12_000])
    second = substituted(A[:5450] + A[5453:], [5150, 11_997])
    result = refined(tmp_path, {"A": A}, "AA", [first, second])
    assert sorted(sequences(result)) == sorted([first, second])
    assert unphased(result) == []


def test_a_switch_in_the_call_is_undone_and_distant_sites_stay_unphased(tmp_path):
    sites = [5000, 5200, 5400, 12_000]
    panel = {"P": substituted(A, [5000, 5400, 12_000]), "Q": substituted(A, [5200])}
    result = refined(tmp_path, panel, "PQ", [substituted(A, sites), A])
    assert sequences(result) == [substituted(A, sites), A]
    assert [gap[:3] for gap in unphased(result)] == [(0, 5401, 12_000), (1, 5401, 12_000)]


def test_a_mobile_element_elsewhere_is_not_put_in(tmp_path):
    element = NOVEL[:1500]
    panel = PANEL | {"D": A[:6000] + element + A[6000:]}
    elsewhere = random_bases(1000, 8) + element + random_bases(1000, 9)
    assert sequences(refined(tmp_path, panel, "AB", [A, B, elsewhere])) == [A, B]


def test_a_high_penalty_leaves_the_difference_unresolved(tmp_path):
    result = refined(tmp_path, PANEL, "A", [substituted(A, [7000])], penalty=10_000)
    assert sequences(result) == [A]
    assert unresolved(result) == [(0, 7000, 7001, "unsupported")]


def test_missing_reads_are_unresolved(tmp_path):
    result = refined(tmp_path, PANEL, "A", [A[:6000], A[10_000:]])
    (low,) = (interval for interval in unresolved(result) if interval.reason == "low_depth")
    assert abs(low.start - 6000) < 1200 > abs(low.end - 10_000)


def test_an_input_too_large_to_hold_leaves_a_long_insertion_open(tmp_path, monkeypatch):
    monkeypatch.setattr(fishing, "MAX_HELD_BASES", 0)
    result = refined(tmp_path, PANEL, "A", [INSERTED], max_read_passes=1)
    assert sequences(result) == [A]
    opened = [each.start for each in unresolved(result) if each.reason == "open_junction"]
    assert opened
    assert all(abs(position - 6000) < 10 for position in opened)
    assert sequences(refined(tmp_path, PANEL, "A", [INSERTED], max_read_passes=9)) == [INSERTED]


def test_reads_are_not_read_again_without_an_open_junction(tmp_path, monkeypatch):
    monkeypatch.delattr(fishing, "baited_reads")
    truth = [A[:6000] + A[7000:], substituted(B, [3000])]
    assert sequences(refined(tmp_path, PANEL, "AB", truth)) == truth


def test_single_reads(tmp_path):
    truth = [substituted(A[:6000] + A[7000:], [3000])]
    library = Library(coverage=20, read_length=100, paired=False)
    assert sequences(refined(tmp_path, PANEL, "A", truth, library)) == truth


def test_running_out_of_rounds_is_said(tmp_path):
    truth = [diverged(A[:6000] + A[9000:], 0.01, 9), B]
    assert not refined(tmp_path, PANEL, "AB", truth, max_rounds=1).is_converged
