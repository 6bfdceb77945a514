"""Phase the arms of bubbles with the reads and pairs that touch two of them.

Each such fragment votes that two bubbles stand as they are (+1) or that one must be turned over
(-1). Groups of bubbles merge greedily, the clearest total first, and totals are summed as they
merge. Groups that no clear total joins stay apart: nothing is claimed about their phase.
"""

import heapq
from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from genarch.scaffold.chains import Chain, uses
from genarch.scaffold.libraries import Library
from genarch.sequence.arrays import Flags, Ints, distinct, equal_pairs, pack_pairs, unpack_pairs

MIN_AGREEMENT = 0.5  # net votes over all votes; 0.5 is three to one

Votes = Mapping[tuple[int, int], tuple[int, int]]  # (bubble, bubble) -> (net, all)


def phase(
    chains: Sequence[Chain], libraries: Sequence[Library], is_repeat: Flags, min_support: int
) -> tuple[list[Chain], list[dict[int, int]]]:
    """The chains with their bubbles turned, and for each the phase group of every bubble."""
    bubbles = [
        (number, index)
        for number, chain in enumerate(chains)
        for index, segment in enumerate(chain)
        if len(segment) == 2
    ]
    arm_of = np.full(len(is_repeat), -1)
    for bubble, (number, index) in enumerate(bubbles):
        for side, arm in enumerate(chains[number][index]):
            arm_of[[node >> 1 for node in arm]] = 2 * bubble + side
    arm_of[is_repeat | (uses(chains, len(is_repeat)) > 1)] = -1
    chain_of = np.array([number for number, _ in bubbles], np.int64)
    groups, turned = solve(len(bubbles), _count_votes(libraries, arm_of, chain_of), min_support)

    phased = [list(chain) for chain in chains]
    group_at: list[dict[int, int]] = [{} for _ in chains]
    for bubble, (number, index) in enumerate(bubbles):
        group_at[number][index] = groups[bubble]
        if turned[bubble]:
            phased[number][index] = phased[number][index][::-1]
    return phased, group_at


def _count_votes(libraries: Sequence[Library], arm_of: Ints, chain_of: Ints) -> Votes:
    keys, signs = [], []
    for library in libraries:
        hits = library.hits[arm_of[library.hits.node >> 1] >= 0]
        # A fragment votes once, however many of an arm's contigs its two reads touch.
        fragments, arms = unpack_pairs(distinct(pack_pairs(hits.read >> 1, arm_of[hits.node >> 1])))
        one, other = (arms[index] for index in equal_pairs(fragments, fragments))
        kept = (one >> 1 < other >> 1) & (chain_of[one >> 1] == chain_of[other >> 1])
        keys.append(pack_pairs(one[kept] >> 1, other[kept] >> 1))
        signs.append(1 - 2 * ((one[kept] ^ other[kept]) & 1))
    pairs, which, totals = np.unique(np.concatenate(keys), return_inverse=True, return_counts=True)
    nets = np.bincount(which, np.concatenate(signs)).astype(np.int64)
    rows = np.column_stack([*unpack_pairs(pairs), nets, totals]).tolist()
    return {(one, other): (net, total) for one, other, net, total in rows}


def solve(bubbles: int, votes: Votes, min_support: int) -> tuple[list[int], list[bool]]:
    """Each bubble's group, and whether it is turned over within that group."""
    between: defaultdict[int, dict[int, tuple[int, int]]] = defaultdict(dict)
    for (one, other), vote in votes.items():
        between[one][other] = between[other][one] = vote
    queue = [(-abs(net), one, other) for (one, other), (net, _) in votes.items()]
    heapq.heapify(queue)
    members = [[bubble] for bubble in range(bubbles)]
    groups, turned = list(range(bubbles)), [False] * bubbles
    while queue:
        strength, kept, absorbed = heapq.heappop(queue)
        net, total = between[kept].get(absorbed, (0, 0))
        if abs(net) != -strength or abs(net) < max(min_support, MIN_AGREEMENT * total):
            continue
        if len(members[kept]) < len(members[absorbed]):
            kept, absorbed = absorbed, kept
        for bubble in members[absorbed]:
            groups[bubble] = kept
            turned[bubble] ^= net < 0
        members[kept] += members[absorbed]
        for third, (third_net, third_total) in between.pop(absorbed).items():
            del between[third][absorbed]
            if third != kept:
                old_net, old_total = between[kept].get(third, (0, 0))
                vote = old_net + (third_net if net > 0 else -third_net), old_total + third_total
                between[kept][third] = between[third][kept] = vote
                heapq.heappush(queue, (-abs(vote[0]), kept, third))
    return groups, turned
