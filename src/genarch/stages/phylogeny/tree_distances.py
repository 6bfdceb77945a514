"""The partition metric dT between a phylogeny and other trees."""

from collections.abc import Sequence

from genarch.capo.tree import partition_distance
from genarch.errors import InputError
from genarch.formats.newick import read_newick
from genarch.formats.tables import write_table
from genarch.formats.text import PathLike

SMALLEST_TREE_WITH_A_SPLIT = 4


def compare_trees(tree: PathLike, others: Sequence[str], output: PathLike) -> None:
    ours, rows = read_newick(tree), []
    for path in others:
        other = read_newick(path)
        shared = len(set(ours.names) & set(other.names))
        if shared < min(SMALLEST_TREE_WITH_A_SPLIT, len(ours.names)):
            raise InputError(
                f"{path}: only {shared} of its leaves are in {tree}. "
                f"Name the leaves as that tree does, such as '{ours.names[0]}'."
            )
        rows.append([path, shared, partition_distance(ours, other), max(2 * (shared - 3), 0)])
    write_table(output, ["tree", "shared_leaves", "dT", "max_dT"], rows)
