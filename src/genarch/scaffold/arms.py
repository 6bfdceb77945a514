"""Describe the arms of bubbles to the classifier, and gather the pairs that it learns from."""

from collections.abc import Sequence

import numpy as np

from genarch.scaffold.bubbles import PerfectBubble
from genarch.scaffold.chains import Chain, Walk
from genarch.scaffold.depth import MAX_HETEROTIG_DEPTH
from genarch.scaffold.evidence import Evidence
from genarch.scaffold.homologs import MAX_TRAINING_BUBBLES, Arm
from genarch.scaffold.layout import spell_walk

Pair = tuple[Arm, Arm]

FLANK = 30


def arms_of(chain: Chain, index: int, evidence: Evidence) -> Pair:
    """The arms of the bubble `chain[index]`, with a little of each flank that it has."""
    graph, before = evidence.graph, chain[index - 1][0][-1]
    after = chain[index + 1][0][:1] if index + 1 < len(chain) else ()
    skipped, surplus = max(graph.lengths[before >> 1] - FLANK, 0), 0
    if after:
        overlap = -min(graph.join((before, *arm)[-1], after[0]).gap for arm in chain[index])
        surplus = max(graph.lengths[after[0] >> 1] - max(overlap, FLANK), 0)
    one, other = (spell_walk((before, *arm, *after), graph) for arm in chain[index])
    one, other = one[skipped : len(one) - surplus], other[skipped : len(other) - surplus]

    first, second = (_own_depth(arm, evidence) for arm in chain[index])
    # An arm made only of repeats has whatever depth the other arm leaves.
    if first is None:
        first = np.inf if second is None else max(1 - second, 0)
    if second is None:
        second = max(1 - first, 0)
    if not after and 0 < first + second < 1:  # reads thin out towards a dead end
        first, second = first / (first + second), second / (first + second)
    return Arm(one, first), Arm(other, second)


def _own_depth(arm: Walk, evidence: Evidence) -> float | None:
    """The depth of the arm's heterotigs if it has any: its other contigs may be shared."""
    unique = [node >> 1 for node in arm if not evidence.is_repeat[node >> 1]]
    contigs = [c for c in unique if evidence.depths[c] < MAX_HETEROTIG_DEPTH] or unique
    if not contigs:
        return None
    lengths = evidence.graph.contigs.lengths
    return float(np.average(evidence.depths[contigs], weights=lengths[contigs]))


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
    depths = evidence.depths[evidence.depths > MAX_HETEROTIG_DEPTH]
    paralogs = [
        (
            one._replace(depth=rng.choice(depths)),
            other._replace(depth=rng.choice(depths) * rng.integers(2)),
        )
        for one, other in homologs[half:]
        if len(depths)
    ]
    return homologs, strangers + paralogs
