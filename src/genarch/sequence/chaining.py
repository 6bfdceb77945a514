"""Chains of anchors. An anchor is a shared k-mer: a row of its positions in two sequences.

Positions rise in both sequences along a chain. There are two ways to score one. `local_chains`
finds every stretch that two sequences share, and pays for a gap by its length. `best_chain` sets
two versions of one sequence side by side, where a gene may be gained or lost at one price.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from genarch.jit import kernel
from genarch.sequence.arrays import Flags, Floats, Indices
from genarch.sequence.seeds import Sketch

_NEAR_BITS = 6


class Chain(NamedTuple):
    score: float  # about the bases that its anchors cover
    anchors: Indices


class ChainRules(NamedTuple):
    least_score: int = 60
    longest_gap: int = 5000  # between neighbouring anchors, in the first sequence
    longest_indel: int = 500
    indel_cost: float = 0.12  # for each base, after 1 for the indel itself
    lookback: int = 200  # the earlier anchors that each is tried with


def local_chains(anchors: Indices, k: int, rules: ChainRules) -> Iterator[Chain]:
    """From sorted anchors, the best first. A chain that runs into a better one ends there.

    score[i] = max(k, score[j] + min(k, both steps from j to i) - the cost of their difference)
    """
    scores, previous = np.zeros(len(anchors) + 1), np.empty(len(anchors), dtype=np.int64)
    _link_nearby(anchors, k, rules, scores, previous)
    ends = np.flatnonzero(scores[:-1] >= rules.least_score)
    is_used, path = np.zeros(len(anchors), dtype=np.bool_), np.empty_like(previous)
    for end in ends[np.argsort(-scores[ends], kind="stable")].tolist():
        if not is_used[end]:
            rows = path[_trace(previous, end, is_used, path) :]
            if (score := scores[end] - scores[previous[rows[0]]]) >= rules.least_score:
                yield Chain(score, anchors[rows])


def best_chain(first: Sketch, second: Sketch, jump: int = 12, most_copies: int = 8) -> Indices:
    """The anchors of one chain. Each scores 1, and a step to a nearby diagonal costs 1:

    best[a] = 1 + max(0, best[on a's diagonal], best[near it] - 1, best[anywhere before] - jump)
    """
    rows, ranks = second.table.matches(first.keys, most_copies)
    anchors = np.column_stack([first.positions[rows], second.positions[ranks]])
    if not len(anchors):
        return anchors
    scores, previous = np.zeros((2, len(anchors) + 1), dtype=np.int64)  # the last is "none"
    diagonals = anchors[:, 0] - anchors[:, 1]
    diagonals += (1 << _NEAR_BITS) - diagonals.min()
    on_diagonal = np.full(diagonals.max() + 1, -1)
    near_diagonal = np.full((diagonals.max() >> _NEAR_BITS) + 2, -1)
    tree = np.full(len(second.keys) + 1, -1)
    _link_far(rows, ranks, diagonals, jump, on_diagonal, near_diagonal, tree, scores, previous)
    is_used, path = np.zeros(len(anchors), dtype=np.bool_), np.empty_like(previous)
    return anchors[path[_trace(previous, int(np.argmax(scores)), is_used, path) :]]


@kernel
def _link_nearby(
    anchors: Indices, k: int, rules: ChainRules, scores: Floats, previous: Indices
) -> None:
    for i in range(len(anchors)):
        best, source = float(k), -1
        for j in range(i - 1, max(i - rules.lookback, 0) - 1, -1):
            there, here = anchors[i, 0] - anchors[j, 0], anchors[i, 1] - anchors[j, 1]
            if there > rules.longest_gap:
                break
            indel = abs(there - here)
            if there > 0 and here > 0 and indel <= rules.longest_indel:
                score = scores[j] + min(k, there, here) - (rules.indel_cost * indel + (indel > 0))
                if score > best:
                    best, source = score, j
        scores[i], previous[i] = best, source


@kernel
def _link_far(
    rows: Indices,
    ranks: Indices,
    diagonals: Indices,
    jump: int,
    on_diagonal: Indices,
    near_diagonal: Indices,
    tree: Indices,
    scores: Indices,
    previous: Indices,
) -> None:
    """`tree` is a Fenwick tree of the best anchor so far, by rank in the second sequence."""
    for i in range(len(rows)):
        best, source = 0, -1
        node = ranks[i]
        while node:
            if scores[tree[node]] - jump > best:
                best, source = scores[tree[node]] - jump, tree[node]
            node &= node - 1
        band = diagonals[i] >> _NEAR_BITS
        for neighbour in range(band - 1, band + 2):
            near = near_diagonal[neighbour]
            if scores[near] - 1 > best and rows[near] < rows[i] and ranks[near] < ranks[i]:
                best, source = scores[near] - 1, near
        if scores[on_diagonal[diagonals[i]]] >= best:
            source = on_diagonal[diagonals[i]]
            best = scores[source]
        scores[i], previous[i] = best + 1, source
        on_diagonal[diagonals[i]] = i
        if scores[i] > scores[near_diagonal[band]]:
            near_diagonal[band] = i
        node = ranks[i] + 1
        while node < len(tree):
            if scores[i] > scores[tree[node]]:
                tree[node] = i
            node += node & -node


@kernel
def _trace(previous: Indices, anchor: int, is_used: Flags, path: Indices) -> int:
    """Fills `path` from its end, back to an anchor that is used, and returns where it starts."""
    first = len(path)
    while anchor >= 0 and not is_used[anchor]:
        first -= 1
        is_used[anchor] = True
        path[first], anchor = anchor, previous[anchor]
    return first
