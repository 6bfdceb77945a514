import numpy as np
import pytest

from genarch.combat.mers import TILE_BASES
from genarch.sequence.dna import UNKNOWN, encode, reverse_complement_codes
from genarch.simulate.coding import chromosome, diverged, random_genes
from tests.combat.plain import is_one_to_one, search, spans


def relatives(seed, count=25, identity=0.7):
    """Two chromosomes with the same genes, of which five lie in an inversion."""
    random = np.random.default_rng(seed)
    genes = random_genes(count, random)
    kin = [diverged(gene, identity, random) for gene in genes]
    kin[5:10] = [gene.inverted() for gene in reversed(kin[5:10])]
    return chromosome(genes, random), chromosome(kin, random)


def linked(matches, target, query):
    """The genes at the middle of either side of each match."""

    def gene_at(side, match, genes):
        middle = (match[f"{side}_start"] + match[f"{side}_end"]) // 2
        return next((name for name, (a, b, _) in genes.items() if a <= middle < b), None)

    return [(gene_at("target", m, target.genes), gene_at("query", m, query.genes)) for m in matches]


@pytest.mark.parametrize("scheme", ["I", "II", "III"])
def test_each_gene_is_one_match_with_its_place_strand_and_identity(scheme):
    target, query = relatives(seed=1)
    result = search([target.bases], [query.bases], scheme=scheme, second_pass=False)
    assert linked(result.matches, target, query) == [(name, name) for name in target.genes]
    for name, match in zip(target.genes, result.matches, strict=True):
        ours, theirs = target.genes[name], query.genes[name]
        assert spans(match) == pytest.approx((*ours[:2], *theirs[:2]), abs=60)
        assert match["opposite"] == (ours[2] != theirs[2])
        assert match["identical"] / match["columns"] == pytest.approx(0.71, abs=0.11)
    assert result.synteny["opposite"].tolist() == [False, True]


def test_an_exact_copy_has_exact_coordinates_and_counts():
    gene = random_genes(1, np.random.default_rng(2))[0].codons.ravel()
    flanked = np.concatenate((encode("CCTAA"), gene, encode("TAAC")))
    (match,) = search([flanked], [reverse_complement_codes(gene)], k=5).matches
    assert spans(match) == (5, 5 + len(gene), 0, len(gene))
    assert match["identical"] == match["columns"] == len(gene) // 3 == match["shared_mers"] + 4


@pytest.mark.parametrize("scheme", ["I", "II", "III"])
def test_unextended_matches_join_the_right_genes(scheme):
    target, query = relatives(seed=3, identity=0.85)
    matches = search([target.bases], [query.bases], scheme=scheme, extend=False).matches
    assert {a for a, b in linked(matches, target, query) if a == b} >= set(target.genes)
    for side in "target", "query":
        assert len(set(matches[f"{side}_start"])) == len(matches)


def test_interval_matches_stay_inside_short_records():
    records = [gene.codons.ravel()[:120] for gene in random_genes(3, np.random.default_rng(4))]
    matches = search(records, records[::-1], scheme="II", extend=False, k=5).matches
    assert spans(matches) == [(0, 120, 0, 120)] * 3
    assert matches["query_record"].tolist() == [2, 1, 0]


def test_a_long_insertion_does_not_split_a_gene():
    gene, other = (g.codons[:120] for g in random_genes(2, np.random.default_rng(5)))
    longer = np.concatenate((gene[:60], other, gene[60:]))
    assert spans(search([gene.ravel()], [longer.ravel()]).matches) == [(0, 360, 0, 720)]


def test_the_closer_paralog_wins_unless_many_to_many():
    random = np.random.default_rng(6)
    gene = random_genes(1, random)[0]
    copies = [diverged(gene, identity, random).codons.ravel() for identity in (0.6, 0.9)]
    assert search([gene.codons.ravel()], copies).matches["query_record"].tolist() == [1]
    both = search([gene.codons.ravel()], copies, one_to_one=False).matches
    assert sorted(both["query_record"]) == [0, 1]


def test_the_second_pass_finds_genes_without_a_long_mer():
    target, query = relatives(seed=7, identity=0.5)
    first, second = (
        search([target.bases], [query.bases], k=10, second_pass=again).matches
        for again in (False, True)
    )
    assert len(first) < 10
    assert linked(second, target, query) == [(name, name) for name in target.genes]


def test_conserved_noncoding_dna_is_dropped():
    target, query = relatives(seed=8)
    element = np.random.default_rng(8).integers(0, 4, 200, dtype=np.uint8)
    for drop in True, False:
        found = search([target.bases, element], [query.bases, element], drop_noncoding=drop)
        assert (1 in found.matches["target_record"]) != drop


def test_chaining_drops_a_lone_match():
    target, query = relatives(seed=9)
    lone = random_genes(1, np.random.default_rng(99))[0].codons.ravel()
    genomes = [target.bases, lone], [query.bases, lone]
    assert [len(search(*genomes, chain_size=size).matches) for size in (1, 2)] == [26, 25]


def test_genes_across_a_tile_edge_are_whole_whatever_the_memory():
    target, query = relatives(seed=10)
    start, end, _ = target.genes["g12"]
    shift = TILE_BASES - (start + end) // 2
    padded = np.concatenate((np.full(shift, UNKNOWN, dtype=np.uint8), target.bases))
    roomy, tight = (search([padded], [query.bases], memory_mb=mb).matches for mb in (1000, 1))
    assert roomy.tolist() == tight.tolist()
    roomy["target_start"] -= shift
    roomy["target_end"] -= shift
    assert linked(roomy, target, query) == [(name, name) for name in target.genes]


def test_identical_copies_pair_in_order_or_by_the_seed():
    copies = [random_genes(1, np.random.default_rng(11))[0].codons.ravel()] * 4

    def partners(**options):
        matches = search(copies, copies, **options).matches
        assert is_one_to_one(matches)
        return tuple(matches["query_record"].tolist())

    assert partners() == (0, 1, 2, 3)
    assert partners(seed=1) == partners(seed=1)
    assert len({partners(seed=seed) for seed in range(6)}) > 1


def test_thousands_of_contigs():
    random = np.random.default_rng(12)
    contigs = [gene.codons.ravel() for gene in random_genes(2000, random)]
    order = random.permutation(2000)
    matches = search([contigs[i] for i in order], contigs).matches
    assert matches["query_record"].tolist() == order.tolist()


@pytest.mark.parametrize("extend", [True, False])
@pytest.mark.parametrize("scheme", ["I", "II", "III"])
def test_unrelated_tiny_and_simple_sequences_do_not_match(scheme, extend):
    target, query = relatives(seed=13)
    shuffled = np.random.default_rng(13).permutation(query.bases)
    simple = encode("CAG" * 5000)
    pairs = [(target.bases, shuffled), (encode("A"), encode("NNNN")), (simple, simple)]
    for ours, theirs in pairs:
        result = search([ours], [theirs], scheme=scheme, extend=extend, chain_size=1 + extend)
        assert len(result.matches) == len(result.synteny) == 0
