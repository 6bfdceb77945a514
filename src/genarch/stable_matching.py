"""Stable marriage on a weighted bipartite graph, with incomplete lists and ties.

Each node ranks its edges by relative similarity: an edge's weight over the node's best weight.
Dividing by a node's own constant keeps its order, so once ties are broken every list follows one
global order of the edges. The stable matching is then unique, and taking edges from the heaviest
down gives what the Gale-Shapley proposals would, in O(E log E).
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray


def stable_matching(
    left: ArrayLike, right: ArrayLike, weight: ArrayLike, *, seed: int | None = None
) -> NDArray[np.int64]:
    """Return the ascending indices of the matched edges; edge i joins left[i] and right[i].

    The two sides number their nodes separately, and a greater weight is preferred. Ties go to
    the lower left node and then the lower right node, or are drawn at random if given a seed.
    """
    left_node, right_node = _renumber(left), _renumber(right)
    order = np.lexsort((right_node, left_node))
    if seed is not None:
        order = np.random.default_rng(seed).permutation(order)
    order = order[np.argsort(-np.asarray(weight, dtype=np.float64)[order], kind="stable")]

    left_taken, right_taken = bytearray(len(order)), bytearray(len(order))
    matched = []
    for edge, a, b in zip(order.data, left_node[order].data, right_node[order].data, strict=True):
        if not left_taken[a] and not right_taken[b]:
            left_taken[a] = right_taken[b] = True
            matched.append(edge)
    return np.sort(np.array(matched, dtype=np.int64))


def relative_similarity(node: ArrayLike, weight: ArrayLike) -> NDArray[np.float64]:
    """Return each edge's positive weight as a fraction of the greatest weight at its node."""
    index, weights = _renumber(node), np.asarray(weight, dtype=np.float64)
    best = np.zeros(len(index))
    np.maximum.at(best, index, weights)
    return weights / best[index]


def _renumber(node: ArrayLike) -> NDArray[np.intp]:
    """Number the nodes from zero, keeping their order."""
    return np.unique(np.asarray(node), return_inverse=True)[1]
