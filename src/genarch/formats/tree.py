"""A rooted tree in flat lists, and its splits.

Leaves come first, every node comes before its parent, and the root is last, so one pass in either
direction visits a tree of any depth. A split is the set of leaves on one side of a branch, held
as the bits of an integer.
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
