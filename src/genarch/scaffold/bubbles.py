"""Bubbles: places where the two haplotypes run through different contigs.

In a perfect bubble, two contigs alone join the same two flanks, with no edge in conflict.
Imperfect ones are found by comparing two walks between the same chains.
"""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from genarch.scaffold.chains import Chain, Joiner, Segment, Walk, first_node, lay_out, single
from genarch.scaffold.graph import ScaffoldGraph

MAX_STAGGER = 40  # bases between the breaks in two arms that count as the same break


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
    return [chain for chain in joiner.chains() if first_node(chain) >> 1 not in arms]


def compare_walks(one: Walk, other: Walk, graph: ScaffoldGraph) -> Chain:
    chain: Chain = []
    for kind, i, j, m, n in SequenceMatcher(None, one, other, autojunk=False).get_opcodes():
        chain += [(one[i:j],)] if kind == "equal" else _split(one[i:j], other[m:n], graph)
    return chain


def _split(one: Walk, other: Walk, graph: ScaffoldGraph) -> Iterator[Segment]:
    """Cut a bubble wherever the arms could cross over: only phasing can say what follows there."""
    done_one = done_other = shift = 0
    ends_one, ends_other = (
        [placed.end for placed in lay_out([(arm,)], 0, graph)] for arm in (one, other)
    )
    for i in range(1, len(one)):
        for j in range(done_other + 1, len(other)):
            offset = ends_one[i - 1] - ends_other[j - 1]
            crossings = (one[i - 1], other[j]), (other[j - 1], one[i])
            crossing = sum(target in graph.overlapping(source) for source, target in crossings)
            straight = one[i] in graph.overlapping(one[i - 1])
            straight &= other[j] in graph.overlapping(other[j - 1])
            if crossing == 2 or (abs(offset - shift) <= MAX_STAGGER and (crossing or not straight)):
                graph.connect(*crossings[0], graph.join(other[j - 1], other[j]).gap, 0)
                graph.connect(*crossings[1], graph.join(one[i - 1], one[i]).gap, 0)
                yield one[done_one:i], other[done_other:j]
                done_one, done_other, shift = i, j, offset
                break
    yield one[done_one:], other[done_other:]
