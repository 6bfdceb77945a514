"""Spell chains as sequences: overlaps are merged, and only true gaps become N."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from genarch.scaffold.chains import Chain, Walk, lay_out
from genarch.scaffold.graph import ScaffoldGraph
from genarch.sequence.arrays import Flags


class Part(NamedTuple):
    """Bases `start` to `end` of a haplotype are a node, less its first `trimmed` bases."""

    node: int
    trimmed: int
    start: int
    end: int
    segment: int


class PhaseBlock(NamedTuple):
    """Consecutive bubbles in one phase group. Blocks with the same `group` are in phase too."""

    start: int
    end: int
    bubbles: int
    group: int


@dataclass(frozen=True)
class Haplotype:
    sequence: str
    parts: list[Part]
    blocks: list[PhaseBlock]
    groups: dict[int, int]  # the phase group of each bubble, by its index in the chain


@dataclass(frozen=True)
class Scaffold:
    name: str
    chain: Chain
    haplotypes: tuple[Haplotype, Haplotype]


def _parts(chain: Chain, haplotype: int, graph: ScaffoldGraph) -> list[Part]:
    parts, written = [], 0
    for node, segment, start, end in lay_out(chain, haplotype, graph):
        parts.append(Part(node, max(written - start, 0), max(written, start), end, segment))
        written = end
    return parts


def _spell(parts: Iterable[Part], graph: ScaffoldGraph) -> str:
    pieces, written = [], 0
    for part in parts:
        pieces += ["N" * (part.start - written), graph.contigs.oriented(part.node)[part.trimmed :]]
        written = part.end
    return "".join(pieces)


def spell_walk(walk: Walk, graph: ScaffoldGraph) -> str:
    return _spell(_parts([(walk,)], 0, graph), graph)


def spell_scaffold(
    name: str, chain: Chain, groups: Mapping[int, int], graph: ScaffoldGraph, is_one_sided: Flags
) -> Scaffold:
    """`groups` maps the index of each bubble in the chain to its phase group."""
    numbers = {group: number for number, group in enumerate(dict.fromkeys(groups.values()), 1)}
    numbered = {index: numbers[group] for index, group in groups.items()}
    # A segment that holds just one haplotype's sequence has no group, and no block may cross it.
    collapsed = [
        index
        for index, (arm, *others) in enumerate(chain)
        if not others and any(is_one_sided[node >> 1] for node in arm)
    ]
    marked = groupby(sorted([*numbered, *collapsed]), key=numbered.get)
    runs = [(group, list(bubbles)) for group, bubbles in marked if group]
    sides = (_parts(chain, side, graph) for side in (0, 1))
    one, other = (Haplotype(_spell(p, graph), p, _blocks(p, runs), numbered) for p in sides)
    return Scaffold(name, chain, (one, other))


def _blocks(parts: list[Part], runs: list[tuple[int, list[int]]]) -> list[PhaseBlock]:
    starts = {part.segment: part.start for part in reversed(parts)}
    ends = {part.segment: part.end for part in parts}
    blocks: list[PhaseBlock] = []
    for group, bubbles in runs:
        # An empty arm is marked by the base at which it would begin.
        start = starts[bubbles[0]] if bubbles[0] in starts else starts[bubbles[0] + 1]
        end = ends[bubbles[-1]] if bubbles[-1] in ends else starts[bubbles[-1] + 1] + 1
        start = max(start, blocks[-1].end) if blocks else start
        blocks.append(PhaseBlock(start, end, len(bubbles), group))
    return blocks
