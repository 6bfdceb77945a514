"""Spell chains as sequences: overlaps are merged, and only true gaps become N."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from genarch.scaffold.chains import Chain, Walk, lay_out
from genarch.scaffold.graph import ScaffoldGraph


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


def build_haplotype(
    chain: Chain, haplotype: int, groups: Mapping[int, int | None], graph: ScaffoldGraph
) -> Haplotype:
    """`groups` maps the index of each bubble in the chain to its phase group.

    A segment mapped to None holds just one haplotype's sequence, so no block may cross it.
    """
    parts = _parts(chain, haplotype, graph)
    starts = {part.segment: part.start for part in reversed(parts)}
    ends = {part.segment: part.end for part in parts}
    known = [group for group in dict.fromkeys(groups.values()) if group is not None]
    numbers = {group: number for number, group in enumerate(known, 1)}
    blocks: list[PhaseBlock] = []
    for group, run in groupby(sorted(groups), key=groups.__getitem__):
        if group is None:
            continue
        bubbles = list(run)
        # An empty arm is marked by the base at which it would begin.
        start = starts[bubbles[0]] if bubbles[0] in starts else starts[bubbles[0] + 1]
        end = ends[bubbles[-1]] if bubbles[-1] in ends else starts[bubbles[-1] + 1] + 1
        start = max(start, blocks[-1].end) if blocks else start
        blocks.append(PhaseBlock(start, end, len(bubbles), numbers[group]))
    numbered = {index: numbers[group] for index, group in groups.items() if group is not None}
    return Haplotype(_spell(parts, graph), parts, blocks, numbered)
