"""Greedy scaffolding: one rank of libraries at a time, best-supported link first.

A link is taken unless one of its ends has been used. That is all of the paper's haploid mode.
The diploid mode is cautious: it takes a link only if, from both ends, it is the nearest and
has no rival for the same place.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from genarch.scaffold.chains import Chain, Joiner, Projection, first_node, last_node, oriented
from genarch.scaffold.graph import ScaffoldGraph
from genarch.scaffold.libraries import Insert, Library, estimate_insert
from genarch.scaffold.links import MAX_OVERLAP, LinkIndex, Neighbour, nearest, pair_links, pool
from genarch.sequence.arrays import Flags

RIVAL_SHARE = 0.2  # of the best link's support; anything weaker is noise
MAX_ROUNDS = 3


@dataclass
class GreedyLinker:
    graph: ScaffoldGraph
    libraries: Sequence[Library]
    inserts: list[Insert | None]  # refined as the chains grow
    is_repeat: Flags
    min_support: int
    is_cautious: bool
    rejected: Counter[str] = field(default_factory=Counter)

    def link(self, chains: list[Chain]) -> list[Chain]:
        for rank in sorted({library.rank for library in self.libraries}) if chains else []:
            for _ in range(MAX_ROUNDS if self.is_cautious else 1):
                before = len(chains)
                chains, rejected = self._round(chains, rank)
                if len(chains) == before:
                    break
            self.rejected += rejected
        return chains

    def _neighbours(self, chains: Sequence[Chain], rank: int) -> list[list[Neighbour]]:
        projection = Projection(chains, self.graph, self.is_repeat)
        lengths, parts = projection.lengths, []
        for number, library in enumerate(self.libraries):
            if library.rank == rank:
                moved = projection.library(library)
                insert = _best_informed(estimate_insert(moved, lengths), self.inserts[number])
                self.inserts[number] = insert
                parts += [pair_links(moved, insert, lengths)] if insert else []
        if not parts:
            return []
        links = LinkIndex(parts)
        return [
            [pool(t, int(lengths[t >> 1]), found) for t, found in links.leaving(source).items()]
            for source in range(2 * len(chains))
        ]

    def _round(self, chains: list[Chain], rank: int) -> tuple[list[Chain], Counter[str]]:
        neighbours = self._neighbours(chains, rank)
        allowed = [self._allowed(each) for each in neighbours]
        links = [
            (s, each) for s, found in enumerate(neighbours) for each in found if s < each.node ^ 1
        ]
        joiner, rejected = Joiner(chains), Counter[str]()
        for source, link in sorted(links, key=lambda item: -item[1].support):
            if link.support < self.min_support:
                rejected["weak"] += 1
            elif link.node not in allowed[source] or source ^ 1 not in allowed[link.node ^ 1]:
                rejected["ambiguous"] += 1
            elif joiner.join(source, link.node, []):
                before, after = oriented(chains, source), oriented(chains, link.node)
                self.graph.connect(last_node(before), first_node(after), link.gap, link.support)
            else:
                rejected["conflicting"] += 1
        return joiner.chains(), rejected

    def _allowed(self, neighbours: Sequence[Neighbour]) -> set[int]:
        if not self.is_cautious:
            return {each.node for each in neighbours}
        possible = [each for each in neighbours if each.gap > -MAX_OVERLAP]
        least = max(self.min_support, RIVAL_SHARE * max((n.support for n in possible), default=0))
        first = nearest([each for each in possible if each.support >= least])
        return {first[0].node} if len(first) == 1 else set()


def _best_informed(*inserts: Insert | None) -> Insert | None:
    return max(inserts, key=lambda insert: insert.pairs if insert else -1)
