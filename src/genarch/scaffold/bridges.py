"""Join chains by walks, and find the imperfect bubbles between them.

Two routes leave each chain end, one for each haplotype. If they reach the same chain and that
chain agrees, they make a bridge, and each place where they differ is a candidate bubble. A short
chain whose routes reach different chains is a repeat, and is set aside.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher

from genarch.scaffold.arms import arms_of
from genarch.scaffold.chains import (
    Chain,
    Joiner,
    Segment,
    Walk,
    chain_length,
    contigs_in,
    first_node,
    last_node,
    oriented,
)
from genarch.scaffold.homologs import HomologClassifier
from genarch.scaffold.walks import Evidence, Goal, Route, Walker

MAX_ROUNDS = 6


@dataclass(frozen=True)
class Bridge:
    source: int
    target: int
    routes: list[Route]

    @property
    def imperfection(self) -> tuple[int, int, float]:
        """Missing routes, then steps with no support, then the cost of conflicting edges."""
        unsupported = sum(not step.support for route in self.routes for step in route.steps)
        return -len(self.routes), unsupported, sum(route.cost for route in self.routes)


@dataclass
class Bridger:
    evidence: Evidence
    classifier: HomologClassifier
    verdicts: Counter[str] = field(default_factory=Counter)

    def extend(self, chains: list[Chain]) -> list[Chain]:
        """Bridge and set repeats aside, in turn, until nothing changes."""
        for _ in range(MAX_ROUNDS):
            routes = self._find_routes(chains)
            repeats = self._set_repeats_aside(chains, routes)
            joiner = Joiner(chains)
            for bridge in sorted(_agreed(routes, repeats), key=lambda each: each.imperfection):
                if joiner.allows(bridge.source, bridge.target):
                    origin = last_node(oriented(chains, bridge.source))
                    joiner.join(bridge.source, bridge.target, self._segments(origin, bridge.routes))
            aside = {first_node(chains[number]) for number in repeats}
            merged = [chain for chain in joiner.chains() if first_node(chain) not in aside]
            if len(merged) == len(chains):
                break
            chains = merged
        return chains

    def _find_routes(self, chains: Sequence[Chain]) -> list[list[Route]]:
        strands = [oriented(chains, number) for number in range(2 * len(chains))]
        goals = {
            first_node(chain): Goal(number, self.evidence.opening(chain))
            for number, chain in enumerate(strands)
        }
        taken = {contig for contig in contigs_in(chains) if not self.evidence.is_repeat[contig]}
        walker = Walker(self.evidence, goals, taken)
        return [walker.routes(chain) for chain in strands]

    def _set_repeats_aside(self, chains: Sequence[Chain], routes: list[list[Route]]) -> set[int]:
        """Forked chains that pairs can span, and that are shorter than any forked neighbour."""
        neighbours = _neighbours(routes)
        forked = {end >> 1 for end, targets in enumerate(neighbours) if len(targets) > 1}
        size = {
            number: (chain_length(chains[number], self.evidence.graph), number) for number in forked
        }
        repeats = set()
        for number in forked:
            around = {t >> 1 for t in neighbours[2 * number] | neighbours[2 * number + 1]} & forked
            is_least = all(size[number] <= size[other] for other in around)
            if is_least and size[number][0] < self.evidence.reach:
                repeats.add(number)
                shared: Chain = [segment for segment in chains[number] if len(segment) == 1]
                self.evidence.is_repeat[list(contigs_in([shared]))] = True
        return repeats

    def _segments(self, origin: int, routes: Sequence[Route]) -> Chain:
        """What lies between two chains. A bubble that isn't homologous keeps its first arm."""
        for route in routes:
            for node, step in zip((origin, *route.between), route.steps, strict=True):
                self.evidence.graph.connect(node, step.node, step.gap, step.support)
        chain = [((origin,),), *_compare(routes[0].between, routes[-1].between)]
        chain.append(((routes[0].steps[-1].node,),))
        bubbles = [index for index, segment in enumerate(chain) if len(segment) == 2]
        pairs = [arms_of(chain, index, self.evidence) for index in bubbles]
        for index, verdict in zip(bubbles, self.classifier.are_homologous(pairs), strict=True):
            self.verdicts["homologous" if verdict else "rejected"] += 1
            if not verdict:
                chain[index] = chain[index][:1]
        return [segment for segment in chain[1:-1] if any(segment)]


def _neighbours(routes: list[list[Route]]) -> list[set[int]]:
    """The chains that each end reaches, or is reached from."""
    neighbours: list[set[int]] = [set() for _ in routes]
    for source, found in enumerate(routes):
        for route in found:
            neighbours[source].add(route.target)
            neighbours[route.target ^ 1].add(source ^ 1)
    return neighbours


def _agreed(routes: list[list[Route]], repeats: set[int]) -> list[Bridge]:
    neighbours = _neighbours(routes)
    return [
        Bridge(source, found[0].target, found)
        for source, found in enumerate(routes)
        if found
        and len(neighbours[source]) == len(neighbours[found[0].target ^ 1]) == 1
        and repeats.isdisjoint({source >> 1, found[0].target >> 1})
    ]


def _compare(one: Walk, other: Walk) -> list[Segment]:
    return [
        (one[i:j],) if kind == "equal" else (one[i:j], other[m:n])
        for kind, i, j, m, n in SequenceMatcher(None, one, other, autojunk=False).get_opcodes()
    ]
