"""Greedy scaffolding: one rank of libraries at a time, best-supported link first.

A link is taken unless one of its ends has been used. That is all of the paper's haploid mode.
The diploid mode is cautious: it takes a link only if, from both ends, it is the nearest and
has no rival for the same place.
"""

from collections import Counter
from collections.abc import Sequence

from genarch.scaffold.chains import Chain, Joiner, Projection, first_node, last_node, oriented
from genarch.scaffold.evidence import Evidence
from genarch.scaffold.libraries import Library, estimate_insert
from genarch.scaffold.links import MAX_OVERLAP, LinkIndex, Neighbour, nearest, pair_links, pool

RIVAL_SHARE = 0.2  # of the best link's support; anything weaker is noise
MAX_ROUNDS = 3


class GreedyLinker:
    def __init__(self, evidence: Evidence, libraries: Sequence[Library], is_cautious: bool) -> None:
        self.evidence, self.libraries, self.is_cautious = evidence, libraries, is_cautious
        self.inserts = list(evidence.inserts)  # refined as the chains grow
        self.rejected: Counter[str] = Counter()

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
        projection = Projection(chains, self.evidence.graph, self.evidence.is_repeat)
        lengths, parts = projection.lengths, []
        for number, library in enumerate(self.libraries):
            if library.rank == rank:
                moved = projection.library(library)
                estimates = estimate_insert(moved, lengths), self.inserts[number]
                insert = max(estimates, key=lambda each: each.pairs if each else -1)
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
            if link.support < self.evidence.min_support:
                rejected["weak"] += 1
            elif link.node not in allowed[source] or source ^ 1 not in allowed[link.node ^ 1]:
                rejected["ambiguous"] += 1
            elif joiner.join(source, link.node, []):
                before = last_node(oriented(chains, source))
                after = first_node(oriented(chains, link.node))
                self.evidence.graph.connect(before, after, link.gap, link.support)
            else:
                rejected["conflicting"] += 1
        return joiner.chains(), rejected

    def _allowed(self, neighbours: Sequence[Neighbour]) -> set[int]:
        if not self.is_cautious:
            return {each.node for each in neighbours}
        possible = [each for each in neighbours if each.gap > -MAX_OVERLAP]
        best = max((each.support for each in possible), default=0)
        least = max(self.evidence.min_support, RIVAL_SHARE * best)
        first = nearest([each for each in possible if each.support >= least])
        return {first[0].node} if len(first) == 1 else set()
