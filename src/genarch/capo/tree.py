"""A rooted tree in flat lists, and its splits.

Leaves come first, every node comes before its parent, and the root is last, so one pass in either
direction visits a tree of any depth. A split is the set of leaves on one side of a branch, held
as the bits of an integer. The partition metric counts the splits that two trees don't share.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Tree:
    names: tuple[str, ...]
    parents: tuple[int, ...]  # of every node but the root
    lengths: tuple[float, ...]  # of the branch above each of those nodes
    support: dict[int, float] = field(default_factory=dict)  # by node, from 0 to 1

    @property
    def root(self) -> int:
        return len(self.parents)

    def children(self) -> list[list[int]]:
        """Return each node's children: smaller clades first, and then by their first leaf."""
        clades = self.clades(sorted(self.names))
        children: list[list[int]] = [[] for _ in clades]
        for node in sorted(range(self.root), key=lambda n: (clades[n].bit_count(), clades[n])):
            children[self.parents[node]].append(node)
        return children

    def depths(self) -> list[float]:
        """Return each node's distance from the root."""
        depths = [0.0] * (self.root + 1)
        for node in reversed(range(self.root)):
            depths[node] = depths[self.parents[node]] + self.lengths[node]
        return depths

    def leaf_order(self) -> list[int]:
        """Return the leaves as they are written and drawn."""
        children, order, waiting = self.children(), [], [self.root]
        while waiting:
            node = waiting.pop()
            waiting += reversed(children[node])
            if not children[node]:
                order.append(node)
        return order

    def clades(self, leaves: Sequence[str]) -> list[int]:
        """Return which of `leaves` lie under each node; bit i stands for leaves[i]."""
        bit = {name: 1 << index for index, name in enumerate(leaves)}
        clades = [bit.get(name, 0) for name in self.names]
        clades += [0] * (self.root + 1 - len(clades))
        for node, parent in enumerate(self.parents):
            clades[parent] |= clades[node]
        return clades

    def node_splits(self, leaves: Sequence[str]) -> dict[int, int]:
        """Return the split above each node that has two or more of `leaves` on both sides."""
        everything = (1 << len(leaves)) - 1
        return {
            node: min(clade, everything ^ clade)
            for node, clade in enumerate(self.clades(leaves))
            if 2 <= clade.bit_count() <= len(leaves) - 2
        }

    def splits(self, leaves: Sequence[str]) -> set[int]:
        return set(self.node_splits(leaves).values())


def shared_leaves(first: Tree, second: Tree) -> list[str]:
    return sorted(set(first.names) & set(second.names))


def partition_distance(first: Tree, second: Tree) -> int:
    """Return dT, the Robinson-Foulds distance of the unrooted trees, on the leaves they share."""
    leaves = shared_leaves(first, second)
    return len(first.splits(leaves) ^ second.splits(leaves))


def root_at_midpoint(tree: Tree) -> Tree:
    """Move a two-way root to the middle of the longest path between two leaves."""
    neighbours: list[dict[int, float]] = [{} for _ in range(tree.root)]
    for node, (parent, length) in enumerate(zip(tree.parents, tree.lengths, strict=True)):
        if parent != tree.root:
            neighbours[node][parent] = neighbours[parent][node] = length
    left, right = tree.children()[tree.root]
    neighbours[left][right] = neighbours[right][left] = tree.lengths[left] + tree.lengths[right]

    leaves = range(len(tree.names))
    start = max(leaves, key=_walk(neighbours, 0)[1].__getitem__)
    toward_start, distance = _walk(neighbours, start)
    far = max((leaf for leaf in leaves if leaf != start), key=distance.__getitem__)
    half = distance[far] / 2
    while distance[toward_start[far]] > half:
        far = toward_start[far]
    near = toward_start[far]
    del neighbours[far][near], neighbours[near][far]
    neighbours.append({near: half - distance[near], far: distance[far] - half})
    return _hang(tree.names, neighbours)


def _walk(
    neighbours: list[dict[int, float]], start: int
) -> tuple[dict[int, int], dict[int, float]]:
    """Return each node's neighbour on the way to `start`, and its distance, in visiting order."""
    previous, distance, waiting = {}, {start: 0.0}, [start]
    while waiting:
        node = waiting.pop()
        for other, length in neighbours[node].items():
            if other not in distance:
                previous[other], distance[other] = node, distance[node] + length
                waiting.append(other)
    return previous, distance


def _hang(names: tuple[str, ...], neighbours: list[dict[int, float]]) -> Tree:
    """Return the tree whose root is the last node."""
    parent, depth = _walk(neighbours, len(neighbours) - 1)
    order = [*range(len(names)), *(node for node in reversed(depth) if node >= len(names))]
    number = {node: index for index, node in enumerate(order)}
    return Tree(
        names,
        tuple(number[parent[node]] for node in order[:-1]),
        tuple(neighbours[parent[node]][node] for node in order[:-1]),
    )
