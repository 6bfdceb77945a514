from genarch.panel.index import index_panel
from genarch.reconstruct.draft import Draft
from genarch.reconstruct.edits import Edit
from genarch.reconstruct.genes import GeneLifter
from genarch.sequence.dna import encode, reverse_complement
from tests.reconstruct.samples import diverged, random_bases

X = random_bases(4000, 1)
Y, Z = diverged(X, 0.03, 2), diverged(X, 0.03, 3)
LEFT, RIGHT = random_bases(3000, 4), random_bases(3000, 5)
PANEL = index_panel({"H": encode(LEFT + X + Y + RIGHT), "G": encode(LEFT + X + Z + RIGHT)}, 150)
GENES = {
    0: [("X", 3000, 7000), ("Y", 7000, 11_000), ("tiny", 12_000, 12_080)],
    1: [("X", 3000, 7000), ("Z", 7000, 11_000)],
}


def lifted(start, end, inserted, genes=GENES):
    draft = Draft.of(PANEL.sequences[0], PANEL.whole[0], 0)
    draft = draft.edited([(Edit(0, start, end, encode(inserted).tobytes()), 0)])
    return [gene[:4] for gene in GeneLifter.of(PANEL, genes).lift(draft, "H", genes[0])]


def test_genes_move_with_an_indel():
    assert lifted(5000, 5010, "") == [
        (3000, 6990, "X", True),
        (6990, 10_990, "Y", True),
        (11_990, 12_070, "tiny", True),
    ]


def test_a_gained_gene_is_named_for_its_nearest_allele():
    gained = lifted(7000, 7000, diverged(Z, 0.005, 6))
    assert gained[:3] == [
        (3000, 7000, "X", True),
        (7000, 11_000, "Z", True),
        (11_000, 15_000, "Y", True),
    ]


def test_a_lost_gene_is_gone_and_a_cut_one_is_partial():
    assert [gene[2:] for gene in lifted(7000, 11_000, "")] == [("X", True), ("tiny", True)]
    assert [gene[2:] for gene in lifted(9000, 13_000, "")] == [("X", True), ("Y", False)]


def test_an_inverted_gene_still_counts():
    assert lifted(7000, 11_000, reverse_complement(Y))[1] == (7000, 11_000, "Y", True)


def test_nested_genes_stay_nested():
    genes = {0: [("outer", 0, 3000), ("inner", 1000, 2000)]}
    assert lifted(500, 500, "AC", genes) == [(0, 3002, "outer", True), (1002, 2002, "inner", True)]
