"""Perfect bubbles: two contigs that alone join the same two flanks, with no edge in conflict."""

from collections.abc import Sequence
from typing import NamedTuple

from genarch.scaffold.chains import Chain, Joiner, single
from genarch.scaffold.graph import ScaffoldGraph


class PerfectBubble(NamedTuple):
    before: int
    arms: tuple[int, int]
    after: int


def find_perfect_bubbles(graph: ScaffoldGraph) -> list[PerfectBubble]:
    bubbles = []
    for before in graph.ends:
        arms = sorted(graph.successors(before))
        if len(arms) != 2 or any(graph.successors(arm ^ 1) != [before ^ 1] for arm in arms):
            continue
        exits = graph.successors(arms[0])
        if len(exits) != 1 or graph.successors(arms[1]) != exits:
            continue
        after = exits[0]
        is_distinct = len({node >> 1 for node in (before, *arms, after)}) == 4
        if is_distinct and before < after ^ 1 and len(graph.successors(after ^ 1)) == 2:
            bubbles.append(PerfectBubble(before, (arms[0], arms[1]), after))
    return bubbles


def chain_bubbles(bubbles: Sequence[PerfectBubble], contigs: int) -> list[Chain]:
    """Chain bubbles that share a flank. Every other contig becomes a chain by itself."""
    joiner = Joiner([single(2 * contig) for contig in range(contigs)])
    arms: set[int] = set()
    for bubble in bubbles:
        is_free = arms.isdisjoint(n >> 1 for n in (bubble.before, *bubble.arms, bubble.after))
        between: Chain = [tuple((arm,) for arm in bubble.arms)]
        if is_free and joiner.join(bubble.before, bubble.after, between):
            arms.update(arm >> 1 for arm in bubble.arms)
    return [chain for chain in joiner.chains() if chain[0][0][0] >> 1 not in arms]
