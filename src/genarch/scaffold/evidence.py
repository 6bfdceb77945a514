"""What is known about the contigs, and how much each one's links count in a vote."""

from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

from genarch.scaffold.chains import Chain, lay_out
from genarch.scaffold.depth import MAX_HETEROTIG_DEPTH, SURE_LENGTH, sure_heterotigs
from genarch.scaffold.graph import ScaffoldGraph
from genarch.scaffold.libraries import Insert
from genarch.scaffold.links import Link, LinkIndex
from genarch.sequence.arrays import Flags, Floats

REACH_WITHOUT_PAIRS = 300.0
HETEROTIG_WEIGHT = 4.0  # a heterotig votes for its own haplotype only; a homotig for both


class Voter(NamedTuple):
    end: float  # in bases after the end of the chain
    weight: float
    is_doubtful: bool  # it may be a repeat of two copies, so it can't carry a step by itself
    links: dict[int, list[Link]]


@dataclass(frozen=True)
class Evidence:
    graph: ScaffoldGraph
    links: LinkIndex
    inserts: list[Insert | None]
    diploid_depth: float
    depths: Floats  # over the diploid depth
    is_repeat: Flags  # more are marked as they come to light
    min_support: int

    @cached_property
    def reach(self) -> float:
        """The longest distance that a pair spans."""
        return max((each.reach for each in self.inserts if each), default=REACH_WITHOUT_PAIRS)

    def opening(self, chain: Chain) -> list[tuple[int, int]]:
        """The single-copy nodes within reach of the chain's start, with their starts."""
        starts = {
            placed.node: placed.start
            for haplotype in (0, 1)
            for placed in takewhile(
                lambda placed: placed.start < self.reach, lay_out(chain, haplotype, self.graph)
            )
            if not self.is_repeat[placed.node >> 1]
        }
        return list(starts.items())

    @cached_property
    def is_heterotig(self) -> Flags:
        return sure_heterotigs(self.depths, self.graph.contigs.lengths)

    def voter(self, node: int, end: float) -> Voter:
        is_heterotig = self.depths[node >> 1] < MAX_HETEROTIG_DEPTH
        is_doubtful = self.graph.lengths[node >> 1] < SURE_LENGTH * (1 if is_heterotig else 3)
        weight = HETEROTIG_WEIGHT if is_heterotig else 1.0
        return Voter(end, weight, is_doubtful, self.links.leaving(node))
