import numpy as np
import pytest

from genarch.formats.sequences import read_sequences
from genarch.scaffold.contigs import Contigs, detect_overlaps
from genarch.scaffold.libraries import Library
from genarch.scaffold.placement import ContigIndex
from genarch.scaffold.scaffolder import Settings, scaffold, scaffold_reads
from genarch.scaffold.unitigs import assemble
from genarch.sequence.dna import reverse_complement
from genarch.stages.scaffold.example import repetitive_genome
from tests.scaffold.genomes import (
    facing_apart,
    measured,
    mutated,
    occurs,
    ragged,
    random_dna,
    sequenced,
    with_snps,
)

UNIQUE = random_dna(30_000, 1)
REPETITIVE = repetitive_genome(30_000, np.random.default_rng(1))


def from_reads(*haplotypes, errors=False, **settings):
    libraries = [sequenced(haplotypes, insert, 20, errors=errors).bases for insert in (400, 1000)]
    return scaffold_reads(libraries, Settings(**settings))


def from_contigs(sequences, libraries, **settings):
    contigs = Contigs(
        [f"c{number}" for number in range(len(sequences))], sequences, detect_overlaps(sequences)
    )
    index = ContigIndex(contigs)
    placed = [
        Library(index.place(bases), len(bases) // 2, rank=rank)
        for rank, bases in enumerate(libraries)
    ]
    return scaffold(contigs, placed, Settings(**settings))


def spells(result, first, second):
    """One scaffold whose two sequences are the two haplotypes, but for their thin ends."""
    (only,) = result.scaffolds
    one, other = (haplotype.sequence for haplotype in only.haplotypes)
    first, second = first[500:-500], second[500:-500]
    return (occurs(first, one) and occurs(second, other)) or (
        occurs(first, other) and occurs(second, one)
    )


@pytest.mark.parametrize("errors", [False, True])
def test_both_haplotypes_come_back_whole_through_repeats(errors):
    second = mutated(REPETITIVE, 0.04)
    result = from_reads(REPETITIVE, second, errors=errors)
    assert spells(result, REPETITIVE, second)
    assert result.classifier == "mlp"
    assert result.verdicts["homologous"] > 5
    assert result.diploid_depth == pytest.approx(80, rel=0.05)


@pytest.mark.parametrize(
    "allele",
    [random_dna(3000, 2), "", reverse_complement(UNIQUE[4000:4300])],
    ids=["replacement", "deletion", "inversion"],
)
def test_a_structural_variant_stays_on_its_haplotype(allele):
    first = UNIQUE[:9000]
    second = mutated(first[:4000] + allele + first[4300:], 0.02)
    result = from_reads(first, second)
    assert spells(result, first, second)


def test_a_homozygous_genome_has_no_bubbles():
    result = from_reads(REPETITIVE, REPETITIVE)
    assert spells(result, REPETITIVE, REPETITIVE)
    assert "heterotig" not in result.classes()
    assert result.scaffolds[0].haplotypes[0].blocks == []


def test_phase_blocks_break_where_no_pair_reaches():
    first = UNIQUE[:12_000]
    second = with_snps(first, 2000, 2300, 3100, 7000, 7900, 10_500)
    haplotypes = from_reads(first, second).scaffolds[0].haplotypes
    for haplotype in haplotypes:
        assert sorted(block.bubbles for block in haplotype.blocks) == [1, 2, 3]
        for start, end, *_ in haplotype.blocks:
            block = haplotype.sequence[start:end]
            assert occurs(block, first) != occurs(block, second)


def test_a_repeat_longer_than_the_inserts_is_not_crossed():
    a, b, c, repeat = (UNIQUE[start : start + 4000] for start in range(0, 16_000, 4000))
    first = a + repeat + b + repeat + c
    second = mutated(a, 0.02) + repeat + mutated(b, 0.02) + repeat + mutated(c, 0.02)
    result = from_reads(first, second)
    assert len(result.scaffolds) == 3
    assert measured(result, first, second)["misjoins"] == 0
    assert result.classes()[0] == "repeat"
    assert 0 in result.unplaced()


def test_contigs_without_overlaps_are_joined_across_gaps():
    shared = [UNIQUE[start : start + 600] for start in range(0, 8000, 1000)]
    arms = [UNIQUE[start + 630 : start + 970] for start in range(0, 7000, 1000)]
    twins = [with_snps(arm, *range(10, 340, 20)) for arm in arms]
    first = second = UNIQUE[:7600]
    for arm, twin in zip(arms, twins, strict=True):
        second = second.replace(arm, twin)
    contigs = [*shared, *arms, *map(reverse_complement, twins)]
    result = from_contigs(contigs, [sequenced([first, second], size).bases for size in (400, 1000)])
    assert result.classes()[1:7] + result.classes()[8:] == ["homotig"] * 6 + ["heterotig"] * 14
    found = measured(result, first, second)
    assert (found["scaffolds"], found["misjoins"], found["switches"]) == (1, 0, 0)
    assert found["ng50"] == pytest.approx(7600, abs=200)
    assert result.scaffolds[0].haplotypes[0].blocks[0].bubbles == 7


def test_ragged_contigs_without_their_short_homotigs_are_phased():
    first, random = UNIQUE[:15_000], np.random.default_rng(1)
    second = mutated(first, 0.02)
    unitigs = assemble([ragged([first, second])], 51, 1).contigs.sequences
    trimmed = [s[random.integers(10) : -random.integers(1, 10)] for s in unitigs if len(s) > 65]
    result = from_contigs(trimmed, [sequenced([first, second], size).bases for size in (400, 1000)])
    found = measured(result, first, second)
    assert (found["scaffolds"], found["misjoins"], found["switches"]) == (1, 0, 0)
    assert found["completeness"] > 0.9
    assert found["phased_steps"] > 300


@pytest.mark.parametrize("mode", ["diploid", "greedy"])
def test_mate_pairs_cross_what_paired_ends_cannot(mode):
    contigs = [UNIQUE[:6000], reverse_complement(UNIQUE[6100:12_000]), UNIQUE[13_500:20_000]]
    short = sequenced([UNIQUE[:20_000]], 400).bases
    long = facing_apart(sequenced([UNIQUE[:20_000]], 3000).bases)
    assert len(from_contigs(contigs, [short], mode=mode).scaffolds) == 2
    result = from_contigs(contigs, [short, long], mode=mode)
    assert [insert.orientation for insert in result.inserts] == ["fr", "rf"]
    assert measured(result, UNIQUE, UNIQUE)["misjoins"] == 0
    assert result.scaffolds[0].haplotypes[0].sequence.count("N") == pytest.approx(1600, abs=120)


def test_contigs_that_are_all_short_still_get_scaffolded():
    contigs = [UNIQUE[start : start + 280] for start in range(0, 9000, 300)]
    result = from_contigs(contigs, [sequenced([UNIQUE[:9000]], 220).bases])
    found = measured(result, UNIQUE[:9000], UNIQUE[:9000])
    assert found["misjoins"] == 0
    assert found["ng50"] > 7000


def test_an_overlap_that_pairs_suggest_is_merged():
    contigs = [UNIQUE[:3000], UNIQUE[2987:6000]]
    result = from_contigs(contigs, [sequenced([UNIQUE[:6000]]).bases])
    assert occurs(UNIQUE[:6000], result.scaffolds[0].haplotypes[0].sequence)


def test_weak_links_are_rejected_and_counted():
    contigs = [UNIQUE[:3000], UNIQUE[3050:6000]]
    result = from_contigs(contigs, [sequenced([UNIQUE[:6000]]).bases], min_support=1000)
    assert len(result.scaffolds) == 2
    assert result.rejected_links == {"weak": 1}


def test_the_greedy_mode_is_haploid():
    result = from_reads(UNIQUE[:9000], mutated(UNIQUE[:9000], 0.01), mode="greedy")
    assert result.scaffolds
    assert all(each.haplotypes[0] == each.haplotypes[1] for each in result.scaffolds)


@pytest.mark.parametrize("reads", [[], ["ACGT", ""], ["N" * 100] * 2, ["A" * 100] * 50])
def test_useless_reads_give_no_scaffold(reads):
    assert scaffold_reads([ragged(reads)]).scaffolds == []


def test_a_circle_is_opened_once():
    circle = UNIQUE[:6000]
    twin = mutated(circle, 0.02)
    bases = ragged(
        [each[i : i + 100] for each in (circle * 2, twin * 2) for i in range(0, 6000, 2)]
    )
    result = scaffold_reads([bases], Settings(classifier="rule"))
    assert len(result.scaffolds) == 1
    assert len(result.scaffolds[0].haplotypes[0].sequence) == pytest.approx(6000, abs=500)


@pytest.mark.realdata
def test_a_real_human_diploid(data):
    first, second = (
        read_sequences(data / "human" / f"HG002_chr20_hap{number}.fa.gz")[0].sequence[
            100_000:250_000
        ]
        for number in (1, 2)
    )
    found = measured(from_reads(first, second, errors=True), first, second)
    assert found["completeness"] > 0.99
    assert found["correctness"] > 0.999
    assert (found["misjoins"], found["switches"]) == (0, 0)
    assert found["ng50"] > 75_000
