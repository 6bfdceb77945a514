import io
import random

import numpy as np
import pytest
from Bio import Phylo

from genarch.capo.tree import partition_distance
from genarch.errors import InputError
from genarch.formats.distances import write_phylip
from genarch.formats.newick import newick, read_newick
from genarch.formats.tree import Tree

ODD_NAMES = ("E. coli O157:H7", "it's (a,b);", "[x]#1", "K12_é")
ODD = Tree(ODD_NAMES, (4, 4, 5, 6, 5, 6), (0.5, 0.25, 1, 2, 0.125, 0), {4: 0.87})


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "tree.nwk").write_text(text)
        return read_newick(tmp_path / "tree.nwk")

    return read


def test_biopython_reads_odd_names_lengths_and_support():
    tree = Phylo.read(io.StringIO(newick(ODD)), "newick")
    assert {leaf.name for leaf in tree.get_terminals()} == set(ODD_NAMES)
    assert [clade.confidence for clade in tree.get_nonterminals()] == [None, None, 87]
    assert tree.total_branch_length() == sum(ODD.lengths)


def test_what_is_written_is_read(read):
    assert newick(read(newick(ODD))) == newick(ODD)


def test_a_deep_tree_needs_no_recursion(read):
    tree = read("(" * 3000 + "x" + "".join(f",n{i})" for i in range(3000)) + ";")
    assert partition_distance(tree, read(newick(tree))) == 0
    assert len(tree.splits(tree.names)) == 2998


def test_other_programs_trees_compare_on_their_shared_leaves(read):
    first = read("[&R] ((a b:1e-3, b)0.9[&x=1],\n (c, d)95/100, (e, only_here))\n")
    assert first.names == ("a b", "b", "c", "d", "e", "only_here")
    assert partition_distance(first, read("(e,(('a b',b),(c,d)));")) == 0
    assert partition_distance(first, read("(e,(('a b',c),(b,d)));")) == 4
    assert partition_distance(first, read("('a b',b,c,d,e);")) == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("((a,b),(c", "truncated"),
        ("(a,b));", "out of place"),
        ("(a,a);", "duplicate name 'a'"),
        ("(a,);", "each with a name"),
        ("(a:x,b);", "a branch length is 'x'"),
    ],
)
def test_bad_trees_are_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_random_text_gives_a_tree_or_our_error(read):
    rng = random.Random(1)
    for _ in range(1000):
        text = list("((a:1,'b c'):2,(d,e)90[x],f);")
        for _ in range(2):
            text[rng.randrange(len(text))] = rng.choice(["", *"()[]',:; \ng1"])
        try:
            tree = read("".join(text))
        except InputError:
            continue
        assert sorted(tree.leaf_order()) == list(range(len(tree.names)))


def test_phylip_names_are_single_distinct_words(tmp_path):
    write_phylip(tmp_path / "d.phy", ["a b", "a_b"], np.array([[0, 0.5], [0.5, 0]]))
    expected = "2\na_b_       0.000000 0.500000\na_b        0.500000 0.000000\n"
    assert (tmp_path / "d.phy").read_text() == expected
