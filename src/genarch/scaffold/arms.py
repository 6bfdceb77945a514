"""Describe the arms of bubbles to the classifier, and gather the pairs that it learns from."""

from collections.abc import Sequence

import numpy as np

from genarch.scaffold.bubbles import PerfectBubble
from genarch.scaffold.chains import Chain, Walk, last_node, reverse, uses
from genarch.scaffold.homologs import MAX_TRAINING_BUBBLES, Arm, HomologClassifier
from genarch.scaffold.layout import spell_walk
from genarch.scaffold.walks import Evidence

Pair = tuple[Arm, Arm]

FLANK = 30


def arms_of(chain: Chain, index: int, evidence: Evidence) -> Pair:
    """The arms of the bubble `chain[index]`, with a little of both flanks."""
    before, after = chain[index - 1][0][-1], chain[index + 1][0][0]
    graph = evidence.graph
    skipped = max(graph.lengths[before >> 1] - FLANK, 0)
    one, other = (spell_walk((before, *arm, after), graph)[skipped:] for arm in chain[index])
    overlap = -min(graph.join((before, *arm)[-1], after).gap for arm in chain[index])
    surplus = max(graph.lengths[after >> 1] - max(overlap, FLANK), 0)
    first, second = (_own_depth(arm, evidence) for arm in chain[index])
    # An arm made only of repeats has whatever depth the other arm leaves.
    if first is None:
        first = np.inf if second is None else max(1 - second, 0)
    if second is None:
        second = max(1 - first, 0)
    return Arm(one[: len(one) - surplus], first), Arm(other[: len(other) - surplus], second)


def close_ends(
    chains: Sequence[Chain], evidence: Evidence, classifier: HomologClassifier
) -> list[Chain]:
    """Add the open bubbles at the ends of chains: forks whose arms never meet again."""
    graph = evidence.graph
    is_free = (uses(chains, len(graph.lengths)) == 0) & ~evidence.is_repeat
    closed = []
    for chain in chains:
        for _ in range(2):
            arms = graph.successors(last_node(chain))
            if len({arm >> 1 for arm in arms if is_free[arm >> 1]}) == len(arms) == 2:
                one, other = (
                    Arm(graph.contigs.oriented(arm), evidence.depths[arm >> 1]) for arm in arms
                )
                if classifier.are_homologous([(one, other)])[0]:
                    chain = [*chain, tuple((arm,) for arm in arms)]
                    is_free[[arm >> 1 for arm in arms]] = False
            chain = reverse(chain)
        closed.append(chain)
    return closed


def _own_depth(arm: Walk, evidence: Evidence) -> float | None:
    contigs = [node >> 1 for node in arm if not evidence.is_repeat[node >> 1]]
    if not contigs:
        return None
    return float(
        np.average(evidence.depths[contigs], weights=evidence.graph.contigs.lengths[contigs])
    )


def training_pairs(
    bubbles: Sequence[PerfectBubble], evidence: Evidence, seed: int
) -> tuple[list[Pair], list[Pair]]:
    """Arms of perfect bubbles, and as many pairs that are not homologous.

    Half of the latter are arms of different bubbles, which have the right depths. The others
    are the true arms with depths drawn from all contigs, as two copies of a repeat would be.
    """
    rng = np.random.default_rng(seed)
    homologs = []
    for chosen in rng.permutation(len(bubbles))[:MAX_TRAINING_BUBBLES]:
        before, (one, other), after = bubbles[chosen]
        homologs.append(arms_of([((before,),), ((one,), (other,)), ((after,),)], 1, evidence))
    half = len(homologs) // 2
    strangers = [(homologs[i][0], homologs[i + 1][1]) for i in range(half)]
    depths = evidence.depths[evidence.depths > 0.75]
    paralogs = [
        (
            one._replace(depth=rng.choice(depths)),
            other._replace(depth=rng.choice(depths) * rng.integers(2)),
        )
        for one, other in homologs[half:]
        if len(depths)
    ]
    return homologs, strangers + paralogs
