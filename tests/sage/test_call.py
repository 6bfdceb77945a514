import numpy as np
import pytest

from genarch.panel.index import index_panel
from genarch.sage.call import NoCall
from genarch.sage.depth import Observed, fit_depth
from genarch.sage.settings import CallSettings
from genarch.sequence.dna import UNKNOWN, reverse_complement_codes
from genarch.sequence.reads import Reads
from genarch.simulate.reads import origin
from tests.genotyping import CODES, GENES, called, genotype, random_dna, reads_of, warnings


def copies(call):
    return {gene.gene: gene.copies for gene in call.genes}


@pytest.mark.parametrize("truth", [("H01", "H02"), ("H05", "H05"), ("H03", "H10"), ("H04", "H08")])
@pytest.mark.parametrize("model", ["robust", "paper"])
def test_calls_the_true_pair_with_no_doubt_of_its_fit(truth, model):
    call = genotype(reads_of(*truth), CallSettings(model=model))
    assert called(call) == list(truth)
    assert "poor_fit" not in warnings(call)
    assert call.depth == pytest.approx(30, rel=0.07)
    assert call.differences.error_rate == pytest.approx(0.0028, rel=0.15)
    assert call.differences.divergence < 1e-4


def test_ranks_every_single_haplotype_for_ploidy_one():
    call = genotype(reads_of("H06"), ploidy=1)
    assert called(call) == ["H06"]
    assert call.ranking.is_exact.tolist() == [True] * len(CODES)


def test_single_end_reads():
    assert called(genotype(reads_of("H02", "H07", paired=False))) == ["H02", "H07"]


def test_reads_from_the_flanks_and_elsewhere_change_nothing():
    flank = CODES["H03"][:3000]
    own, others = reads_of("H01", "H05"), reads_of(flank, random_dna(9000), coverage=200)
    alone, mixed = genotype(own), genotype(Reads.concatenate([own, others]))
    assert called(mixed) == called(alone)
    assert mixed.depth == pytest.approx(alone.depth, rel=0.01)


@pytest.mark.parametrize(("step", "expected"), [(800, []), (400, ["diverged"])])
def test_snps_are_divergence_and_not_a_poor_fit(step, expected):
    mutant = CODES["H02"].copy()
    mutant[::step] = (mutant[::step] + 1) % 4
    call = genotype(reads_of(mutant, mutant))
    assert (called(call), warnings(call)) == (["H02", "H02"], expected)
    assert call.differences.divergence == pytest.approx(1 / step, rel=0.15)


@pytest.mark.parametrize(
    "change",
    [
        lambda c, at: np.delete(c, range(at, at + 3000)),
        lambda c, at: np.insert(c, at, c[at : at + 4000]),
        lambda c, at: np.insert(c, at, random_dna(2000)),
        lambda c, at: np.r_[c[:at], reverse_complement_codes(c[at : at + 3000]), c[at + 3000 :]],
    ],
    ids=["deletion", "duplication", "insertion", "inversion"],
)
def test_a_new_structure_is_a_poor_fit_where_it_lies(change):
    at = GENES[4][3][1] + 200
    call = genotype(reads_of("H02", change(CODES["H05"], at), coverage=20), exclude=["H06"])
    assert "poor_fit" in warnings(call)
    assert any(m.haplotype == 4 and m.start < at + 4000 and m.end > at for m in call.misfits)


def test_a_deletion_in_a_small_core_does_not_set_the_depth():
    call = genotype(reads_of("H11", "H06"), exclude=["H11"])
    assert call.depth == pytest.approx(30, rel=0.07)
    assert "poor_fit" in warnings(call)


def test_reads_correct_the_copies_of_a_gene_that_the_call_has_wrong():
    gene, start, end = GENES[1][2]
    call = genotype(reads_of("H05", np.delete(CODES["H02"], range(start, end + 500)), coverage=25))
    assert copies(call)[gene] == 0
    assert {g.gene for g in call.genes if g.basis == "reads"} <= {gene}


def test_a_gene_beyond_a_truncated_record_is_not_absent():
    call = genotype(reads_of("H04", "H05"))
    first = call.genes[0]
    assert (first.gene, first.on_haplotypes, first.copies, first.basis) == ("G1", 1, 2, "inferred")


def test_phase_is_doubted_when_the_person_is_not_in_the_panel():
    truth = ["H07", "H05"]  # cA~tB with cB~tA
    assert "phase_ambiguous" not in warnings(genotype(reads_of(*truth)))
    assert "phase_ambiguous" in warnings(genotype(reads_of(*truth), exclude=truth))
    assert "phase_ambiguous" not in warnings(genotype(reads_of("H01", "H05"), exclude=["H05"]))


def test_depth_warnings():
    assert "low_depth" in warnings(genotype(reads_of("H01", "H05", coverage=2)))
    reads = reads_of("H01", "H05", coverage=30)
    assert "depth_mismatch" in warnings(genotype(reads, depth=30))
    assert warnings(genotype(reads, depth=60)) == []
    starts = np.array([origin(reads.name(i)).start for i in range(len(reads))])
    captured = reads.take(np.flatnonzero((starts % 3800 < 900) | (starts % 50 == 0)))
    assert "uneven_depth" in warnings(genotype(captured))


@pytest.mark.parametrize("reads", [reads_of("H01", coverage=0.1), reads_of(random_dna(5000))])
def test_too_few_reads_is_no_call(reads):
    assert isinstance(genotype(reads), NoCall)


def test_untidy_panels():
    with_gap = CODES["H05"].copy()
    with_gap[9000:12000] = UNKNOWN
    untidy = {"H01": CODES["H01"], "gap": with_gap, "H09": CODES["H09"], "twin": CODES["H02"]}
    untidy["turned"] = reverse_complement_codes(CODES["H02"])
    call = genotype(reads_of("H02", "H05"), on=index_panel(untidy, 150))
    assert called(call) == ["gap", "twin"]
    assert [3, 4] in call.model.classes


def test_one_snp_decides_and_none_is_a_tie():
    variant = CODES["H02"].copy()
    variant[15000] ^= 1
    pair = index_panel({"plain": CODES["H02"], "variant": variant}, 150)
    for truth in (["plain", "plain"], ["plain", "variant"], ["variant", "variant"]):
        call = genotype(reads_of(*(pair.sequences[pair.names.index(n)] for n in truth)), on=pair)
        assert called(call) == truth
    blind = genotype(reads_of(CODES["H02"][:14000], CODES["H02"][16000:]), on=pair)
    assert blind.quality < 10


def test_depth_fit_finds_gc_bias_and_overdispersion_despite_a_wrong_copy_number():
    random = np.random.default_rng(0)
    gc, bases = random.uniform(0.35, 0.6, 600), np.full(600, 1000.0)
    means = 50 * np.exp(-2 * (gc - np.median(gc))) * np.where(np.arange(600) < 200, 0.5, 1)
    counts = random.poisson(means * random.gamma(1 / 0.15**2, 0.15**2, 600)).astype(float)
    depth = fit_depth(Observed(counts, np.ones(600), bases, gc, np.arange(600) >= 400))
    assert depth.density == pytest.approx(0.05, rel=0.05)
    assert depth.gc_slope == pytest.approx(-0.2, abs=0.04)
    assert depth.variation == pytest.approx(0.15, abs=0.04)
