"""Each fault gets the warning that names it, and no other."""

import numpy as np
import pytest

from genarch.panel.index import index_panel
from genarch.sage.doubts import call_doubts
from genarch.sequence.reads import Reads
from genarch.simulate.reads import origin
from tests.genotyping import CODES, called, genotype, reads_of, warnings
from tests.paralogous import ALLELES, DIVERSE, GENE, gene_panel, mutated, person


@pytest.mark.parametrize("copies", [1, 2])
@pytest.mark.parametrize("truth", [("a1", "a1"), ("a2", "a4")])
def test_an_unknown_paralog_is_kept_out_and_named(truth, copies):
    reads = reads_of(*person(*truth, paralogs=copies))
    call = genotype(reads, on=gene_panel(False), exclude=["converted"])
    assert (called(call), warnings(call)) == (list(truth), ["foreign_reads"])
    assert call.depth == pytest.approx(30, rel=0.15)
    assert 0.01 < call.foreign.divergence < 0.02


def test_a_call_that_an_unknown_paralog_may_have_bent_is_warned():
    call = genotype(reads_of(*person("a1", "a1")), on=gene_panel(False))
    assert "foreign_reads" in warnings(call) and "poor_fit" not in warnings(call)


def test_a_third_allele_shows_a_paralog_that_is_no_further_than_alleles_are():
    reads = reads_of(*person(DIVERSE["d1"], DIVERSE["d3"], paralog=mutated(GENE, 0.015, 50)))
    call = genotype(reads, on=index_panel(DIVERSE, 150))
    assert (called(call), warnings(call)) == (["d1", "d3"], ["foreign_reads"])


def test_a_new_allele_is_not_taken_for_a_paralog():
    reads = reads_of(*person(DIVERSE["d1"], mutated(DIVERSE["d3"], 0.012, 50), paralogs=0))
    call = genotype(reads, on=index_panel(DIVERSE, 150))
    assert (called(call), warnings(call)) == (["d1", "d3"], ["diverged"])


def test_what_may_be_either_says_so_until_the_depth_is_known():
    panel = index_panel(DIVERSE, 150)
    reads = reads_of(*person(*[DIVERSE["d1"]] * 2, paralog=mutated(DIVERSE["d1"], 0.015, 50)))
    assert "paralog" in call_doubts(genotype(reads, on=panel))["diverged"]
    assert warnings(genotype(reads, on=panel, depth=30)) == ["foreign_reads"]


@pytest.mark.parametrize("share", [0.5, 0.2])
def test_a_second_person(share):
    own = reads_of(DIVERSE["d0"], DIVERSE["d1"], coverage=20 * (1 - share))
    other = reads_of(DIVERSE["d2"], DIVERSE["d3"], coverage=20 * share, seed=2)
    call = genotype(Reads.concatenate([own, other]), on=index_panel(DIVERSE, 150))
    assert "mixed_sample" in warnings(call)
    assert share / 2 - 0.05 < call.mixture.share < 0.3


def test_a_further_copy_of_a_part_is_a_new_structure_and_not_a_second_person():
    longer = np.insert(DIVERSE["d1"], 9500, DIVERSE["d2"][2500:9500])
    found = warnings(
        genotype(reads_of(DIVERSE["d0"], longer, coverage=25), on=index_panel(DIVERSE, 150))
    )
    assert "poor_fit" in found and "mixed_sample" not in found


def test_two_haplotypes_are_too_many_for_a_ploidy_of_one():
    panel = index_panel(ALLELES, 150)
    assert "mixed_sample" in warnings(
        genotype(reads_of(*person("a1", "a2", paralogs=0)), on=panel, ploidy=1)
    )
    assert warnings(genotype(reads_of(*person("a1", paralogs=0)), on=panel, ploidy=1)) == []


@pytest.mark.parametrize(("first", "last"), [(0, 4000), (5000, 8000), (9500, 20_000)])
def test_reads_that_were_cut_out_are_missing_and_not_a_deletion(first, last):
    reads = reads_of(ALLELES["a1"], ALLELES["a2"])
    starts = np.array([origin(reads.name(i)).start for i in range(len(reads))])
    call = genotype(
        reads.take(np.flatnonzero((starts < first) | (starts > last))), on=gene_panel(False)
    )
    [void] = call.voids
    assert "missing_reads" in warnings(call)
    assert void.start == pytest.approx(max(first, 300), abs=500)


def test_a_deletion_from_both_copies_is_the_persons():
    lacking = [np.delete(ALLELES[name], range(5000, 8000)) for name in ("a1", "a2")]
    found = warnings(genotype(reads_of(*lacking), on=gene_panel(False)))
    assert "poor_fit" in found and "missing_reads" not in found


@pytest.mark.parametrize("coverage", [5, 15, 60])
@pytest.mark.parametrize("truth", [("H01", "H02"), ("H03", "H10"), ("H09", "H09")])
def test_clean_samples_are_not_warned(truth, coverage):
    assert warnings(genotype(reads_of(*(CODES[h] for h in truth), coverage=coverage))) == []
