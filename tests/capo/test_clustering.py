import io

import numpy as np
import pytest
from Bio import Phylo
from Bio.Phylo.TreeConstruction import DistanceMatrix, DistanceTreeConstructor
from scipy.cluster.hierarchy import cophenet, linkage
from scipy.spatial.distance import pdist, squareform

from genarch.capo.clustering import cluster, stable_pairs
from genarch.capo.tree import partition_distance
from genarch.formats.newick import newick
from genarch.simulate.maps import random_tree

MODES = [(linkage, merge) for linkage in ("nj", "upgma") for merge in ("single", "multi")]


def random_case(seed):
    rng = np.random.default_rng(seed)
    count = rng.integers(4, 14)
    return [f"t{i:02}" for i in range(count)], squareform(pdist(rng.random((count, 12))))


def in_biopython(tree):
    return Phylo.read(io.StringIO(newick(tree)), "newick")


def path_lengths(tree, names):
    return np.array([[tree.distance(a, b) for b in names] for a in names])


def biopython_splits(tree):
    names = {leaf.name for leaf in tree.get_terminals()}
    sides = ({leaf.name for leaf in clade.get_terminals()} for clade in tree.get_nonterminals())
    return {
        frozenset(s if min(names) in s else names - s) for s in sides if 1 < len(s) < len(names) - 1
    }


@pytest.mark.parametrize("seed", range(12))
def test_single_merge_upgma_equals_scipys(seed):
    names, distances = random_case(seed)
    ours = path_lengths(in_biopython(cluster(names, distances, "upgma", "single").tree), names)
    theirs = squareform(cophenet(linkage(squareform(distances), "average")))
    assert ours == pytest.approx(theirs, abs=1e-5)


@pytest.mark.parametrize("seed", range(12))
def test_single_merge_nj_equals_biopythons(seed):
    names, distances = random_case(seed)
    matrix = DistanceMatrix(names, [row[: i + 1] for i, row in enumerate(distances.tolist())])
    ours, theirs = (
        in_biopython(cluster(names, distances, "nj", "single").tree),
        DistanceTreeConstructor().nj(matrix),
    )
    assert biopython_splits(ours) == biopython_splits(theirs)
    assert path_lengths(ours, names) == pytest.approx(path_lengths(theirs, names), abs=1e-5)


@pytest.mark.parametrize("seed", range(5))
def test_nj_is_rooted_at_its_midpoint(seed):
    names, distances = random_case(seed)
    tree = cluster(names, distances, "nj", "single").tree
    longest = path_lengths(in_biopython(tree), names).max()
    assert max(tree.depths()) == pytest.approx(longest / 2, abs=1e-5)


@pytest.mark.parametrize("seed", range(10))
def test_the_partition_metric_counts_unshared_splits(seed):
    rng = np.random.default_rng(seed)
    first, second = (random_tree(7, 1, 2, rng) for _ in range(2))
    differing = biopython_splits(in_biopython(first)) ^ biopython_splits(in_biopython(second))
    assert partition_distance(first, second) == len(differing)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("seed", range(8))
def test_tied_and_unmetric_distances_give_one_tree_without_negative_branches(mode, seed):
    rng = np.random.default_rng(seed)
    count = seed + 2
    names = [f"t{i}" for i in range(count)]
    distances = squareform(rng.choice([0.0, 1.0, 9.0], count * (count - 1) // 2))
    order = rng.permutation(count)
    tree = cluster(names, distances, *mode).tree
    assert min(tree.lengths) >= 0
    assert cluster([names[i] for i in order], distances[order][:, order], *mode).tree == tree


def test_stable_pairs_are_disjoint_and_best_first():
    # Rows marry columns as 0-1, 1-2 and 2-3; the second shares a cluster with the first.
    assert stable_pairs(squareform([1.0, 5, 6, 2, 4, 3])) == [(0, 1), (2, 3)]


def test_multi_merge_joins_unrelated_leftovers_and_single_merge_does_not():
    # Two triples far apart: once each closest pair is joined, c and d are left over.
    names, places = list("abcdef"), np.array([[0.0], [1], [3], [100], [102], [103]])
    distances = squareform(pdist(places))
    multi, single = (cluster(names, distances, "upgma", merge) for merge in ("multi", "single"))
    c_with_d, abc = 0b001100, 0b000111
    assert c_with_d in multi.tree.clades(names)
    assert abc in single.tree.clades(names)
    assert multi.clusters_left == (6, 3, 2, 1)
    assert single.clusters_left == (6, 5, 4, 3, 2, 1)
