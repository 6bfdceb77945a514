"""SM-UPGMA and SM-NJ: trees from distances, by rounds of stable matching.

Each round ranks the pairs of clusters, by distance for UPGMA and by d(i,j) - u(i) - u(j) for
neighbour joining, where lower is better. Single-merge joins the best pair, which is the textbook
method. Multi-merge joins every disjoint pair of a stable matching, and so needs fewer rounds, but
the last pairs of a round may have nothing in common except that no one else wanted them.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from genarch.capo.settings import Linkage, Merge
from genarch.capo.tree import root_at_midpoint
from genarch.formats.tree import Tree
from genarch.sequence.arrays import Floats
from genarch.stable_matching import stable_matching


@dataclass(frozen=True)
class Clustering:
    tree: Tree
    clusters_left: tuple[int, ...]  # at the start, and after each round


def cluster(names: Sequence[str], distances: Floats, linkage: Linkage, merge: Merge) -> Clustering:
    """Build the tree of two or more leaves. Ties go by name, so their order doesn't matter."""
    order = sorted(range(len(names)), key=names.__getitem__)
    forest = _Forest(distances[np.ix_(order, order)], linkage)
    clusters_left = [len(names)]
    while clusters_left[-1] > 1:
        ranks = forest.ranks()
        best = divmod(int(ranks.argmin()), len(ranks))
        pairs = stable_pairs(ranks) if merge == "multi" else [best]
        for first, second in [(forest.nodes[i], forest.nodes[j]) for i, j in pairs]:
            forest.join(first, second)
        clusters_left.append(len(forest.nodes))
    tree = Tree(tuple(sorted(names)), tuple(forest.parents), tuple(forest.lengths))
    return Clustering(root_at_midpoint(tree) if linkage == "nj" else tree, tuple(clusters_left))


def stable_pairs(ranks: Floats) -> list[tuple[int, int]]:
    """Marry the rows of the upper triangle to its columns; keep disjoint pairs, best first."""
    rows, columns = np.triu_indices(len(ranks), 1)
    married = stable_matching(rows, columns, -ranks[rows, columns])
    pairs: list[tuple[int, int]] = []
    taken: set[int] = set()
    for edge in married[np.argsort(ranks[rows[married], columns[married]], kind="stable")]:
        pair = int(rows[edge]), int(columns[edge])
        if taken.isdisjoint(pair):
            taken.update(pair)
            pairs.append(pair)
    return pairs


class _Forest:
    """The clusters not yet joined, their distances, and the branches made so far."""

    def __init__(self, distances: Floats, linkage: Linkage) -> None:
        leaves = len(distances)
        self.distances, self.linkage = distances.astype(np.float64), linkage
        self.nodes = list(range(leaves))
        self.sizes, self.heights = [1] * leaves, [0.0] * leaves
        self.parents, self.lengths = [0] * (2 * leaves - 2), [0.0] * (2 * leaves - 2)

    def ranks(self) -> Floats:
        if self.linkage == "nj":
            divergence = self.distances.sum(axis=1) / max(len(self.nodes) - 2, 1)
            ranks = self.distances - np.add.outer(divergence, divergence)
        else:
            ranks = self.distances.copy()
        np.fill_diagonal(ranks, np.inf)
        return np.asarray(ranks)

    def join(self, first: int, second: int) -> None:
        i, j = sorted((self.nodes.index(first), self.nodes.index(second)))
        first, second, parent = self.nodes[i], self.nodes[j], len(self.sizes)
        join = self._join_neighbours if self.linkage == "nj" else self._join_averages
        self.lengths[first], self.lengths[second], to_others = join(i, j)
        self.parents[first] = self.parents[second] = parent
        self.sizes.append(self.sizes[first] + self.sizes[second])
        self.heights.append(self.heights[first] + self.lengths[first])
        self.distances[i] = self.distances[:, i] = to_others
        self.distances[i, i] = 0.0
        self.nodes[i] = parent
        # The last cluster fills the freed row and column, so that nothing else has to move.
        self.distances[j] = self.distances[-1]
        self.distances[:, j] = self.distances[:, -1]
        self.nodes[j] = self.nodes[-1]
        self.nodes.pop()
        self.distances = self.distances[:-1, :-1]

    def _join_neighbours(self, i: int, j: int) -> tuple[float, float, Floats]:
        """A branch that would be negative is zero, and its sister keeps the pair's distance."""
        first, second = self.distances[i], self.distances[j]
        between = max(float(first[j]), 0.0)
        excess = float(first.sum() - second.sum()) / max(len(self.nodes) - 2, 1)
        branch = min(max((between + excess) / 2, 0.0), between)
        return branch, between - branch, (first + second - first[j]) / 2

    def _join_averages(self, i: int, j: int) -> tuple[float, float, Floats]:
        """A parent is never lower than a child, as multi-merge could make it."""
        pair = self.nodes[i], self.nodes[j]
        (size_i, size_j), below = (self.sizes[n] for n in pair), [self.heights[n] for n in pair]
        height = max(float(self.distances[i, j]) / 2, *below)
        to_others = (size_i * self.distances[i] + size_j * self.distances[j]) / (size_i + size_j)
        return height - below[0], height - below[1], to_others
