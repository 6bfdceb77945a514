"""What is known about the contigs (depths, links and repeats), and how their links vote."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from genarch.scaffold import depth
from genarch.scaffold.bubbles import chain_bubbles, find_perfect_bubbles
from genarch.scaffold.chains import Chain, Projection, chain_length, contigs_in, lay_out
from genarch.scaffold.contigs import Contigs
from genarch.scaffold.graph import ScaffoldGraph
from genarch.scaffold.libraries import Insert, Library, estimate_insert
from genarch.scaffold.links import Link, LinkIndex, pair_links, read_links
from genarch.sequence.arrays import Flags, Floats

REACH_WITHOUT_PAIRS = 300.0
HETEROTIG_WEIGHT = 4.0  # a heterotig votes for its own haplotype only; a homotig for both
MAX_DEGREE = 2  # one neighbour on each haplotype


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

    def length(self, chain: Chain) -> int:
        return chain_length(chain, self.graph)

    def single_copy(self, *chains: Chain) -> set[int]:
        return {contig for contig in contigs_in(chains) if not self.is_repeat[contig]}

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
        return depth.sure_heterotigs(self.depths, self.graph.contigs.lengths)

    def voter(self, node: int, end: float) -> Voter:
        is_heterotig = self.depths[node >> 1] < depth.MAX_HETEROTIG_DEPTH
        is_doubtful = self.graph.lengths[node >> 1] < depth.SURE_LENGTH * (1 if is_heterotig else 3)
        weight = HETEROTIG_WEIGHT if is_heterotig else 1.0
        return Voter(end, weight, is_doubtful, self.links.leaving(node))


def survey(
    contigs: Contigs, libraries: Sequence[Library], min_support: int, diploid_depth: float | None
) -> Evidence:
    graph, lengths, depths = ScaffoldGraph(contigs), contigs.lengths, contigs.depths
    if depths is None:
        depths = depth.depths_from_hits(libraries, lengths)
    inserts = _estimate_inserts(graph, libraries)
    pairs = [
        pair_links(library, insert, lengths)
        for library, insert in zip(libraries, inserts, strict=True)
        if insert
    ]
    links = LinkIndex([read_links(libraries, lengths), *pairs])

    # The main peak may be either depth, so at first only what is surely a repeat stays out.
    ceiling = diploid_depth or 2 * depth.peak_depth(depths, lengths)
    graph.add_links(links, depths > depth.MAX_HOMOTIG_DEPTH * ceiling, min_support)
    if not diploid_depth:
        arms = [arm >> 1 for bubble in find_perfect_bubbles(graph) for arm in bubble.arms]
        diploid_depth = depth.diploid_depth(contigs, depths, arms)
    depths = depths / diploid_depth
    degrees = np.array([len(graph.overlapping(node)) for node in range(2 * len(depths))], np.int64)
    is_forked = degrees.reshape(-1, 2).min(axis=1) > MAX_DEGREE
    is_repeat = (depths > depth.MAX_HOMOTIG_DEPTH) | is_forked
    return Evidence(graph, links, inserts, diploid_depth, depths, is_repeat, min_support)


def _estimate_inserts(graph: ScaffoldGraph, libraries: Sequence[Library]) -> list[Insert | None]:
    """Chains of bubbles hold whole inserts even where contigs are too short to."""
    contigs = len(graph.lengths)
    chains = chain_bubbles(find_perfect_bubbles(graph), contigs)
    projection = Projection(chains, graph, np.zeros(contigs, np.bool_))
    return [estimate_insert(projection.library(each), projection.lengths) for each in libraries]
