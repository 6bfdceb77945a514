"""Join chains by walks, and find the imperfect bubbles between them.

Two routes leave each chain end, one for each haplotype. If they reach the same chain and that
chain agrees, they make a bridge, and each place where they differ is a candidate bubble. A short
chain whose routes reach different chains is a repeat, and is set aside.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from genarch.scaffold.bubbles import compare_walks
from genarch.scaffold.chains import Chain, Joiner, Walk, first_node, last_node, oriented, reverse
from genarch.scaffold.evidence import Evidence
from genarch.scaffold.homologs import HomologClassifier, arms_of
from genarch.scaffold.walks import Goal, Route, Step, Walker

MAX_ROUNDS = 6


@dataclass
class Bridger:
    evidence: Evidence
    classifier: HomologClassifier
    verdicts: Counter[str] = field(default_factory=Counter)
    taken: set[int] = field(default_factory=set)  # the single-copy contigs of closed chains
    collapsed: set[int] = field(default_factory=set)  # those of arms whose partner was rejected

    def extend(self, chains: list[Chain]) -> list[Chain]:
        """Bridge and set repeats aside, in turn, until nothing changes."""
        for _ in range(MAX_ROUNDS):
            routes = self._find_routes(chains)
            neighbours = _neighbours(routes)
            repeats = self._set_repeats_aside(chains, neighbours)
            joiner = Joiner(chains)
            sources = (end for end, found in enumerate(routes) if found)
            for source in sorted(sources, key=lambda end: _imperfection(routes[end])):
                target = routes[source][0].target
                is_agreed = len(neighbours[source]) == len(neighbours[target ^ 1]) == 1
                is_unique = repeats.isdisjoint({source >> 1, target >> 1})
                if is_agreed and is_unique and joiner.allows(source, target):
                    origin = last_node(oriented(chains, source))
                    joiner.join(source, target, self._between(origin, routes[source]))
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
        walker = Walker(self.evidence, goals, self.evidence.single_copy(*chains) | self.taken)
        return _confirmed([walker.routes(chain) for chain in strands])

    def _set_repeats_aside(self, chains: Sequence[Chain], neighbours: list[set[int]]) -> set[int]:
        """Forked chains that pairs can span, and that are shorter than any forked neighbour."""
        forked = {end >> 1 for end, targets in enumerate(neighbours) if len(targets) > 1}
        size = {number: (self.evidence.length(chains[number]), number) for number in forked}
        repeats = set()
        for number in forked:
            around = {t >> 1 for t in neighbours[2 * number] | neighbours[2 * number + 1]} & forked
            is_least = all(size[number] <= size[other] for other in around)
            if is_least and size[number][0] < self.evidence.reach:
                repeats.add(number)
                shared: Chain = [segment for segment in chains[number] if len(segment) == 1]
                self.evidence.is_repeat[list(self.evidence.single_copy(shared))] = True
        return repeats

    def _between(self, origin: int, routes: Sequence[Route]) -> Chain:
        one, other = (self._record(origin, route.steps) for route in (routes[0], routes[-1]))
        middle = compare_walks(one[:-1], other[:-1], self.evidence.graph)
        return self._judge([((origin,),), *middle, (one[-1:],)])[1:-1]

    def close_ends(self, chains: Sequence[Chain]) -> list[Chain]:
        """Lengthen both ends of each chain. An end may finish in a bubble that stays open."""
        self.taken |= self.evidence.single_copy(*chains)
        walker, closed = Walker(self.evidence, {}, self.taken), []
        for chain in chains:
            for _ in range(2):
                origin = last_node(chain)
                one, other = (self._record(origin, steps) for steps in walker.tails(chain))
                tail = compare_walks(one, other, self.evidence.graph)
                if tail and not all(tail[-1]):
                    tail.pop()
                tail = self._judge([((origin,),), *tail])[1:]
                self.taken |= self.evidence.single_copy(tail)
                chain = reverse(chain + tail)
            closed.append(chain)
        return closed

    def _record(self, origin: int, steps: Sequence[Step]) -> Walk:
        """The steps as a walk, with its jumps added to the graph."""
        walk = tuple(step.node for step in steps)
        for node, step in zip((origin, *walk), steps, strict=False):
            self.evidence.graph.connect(node, step.node, step.gap, step.support)
        return walk

    def _judge(self, chain: Chain) -> Chain:
        """A bubble that isn't homologous keeps only its first, better supported arm."""
        bubbles = [index for index, segment in enumerate(chain) if len(segment) == 2]
        pairs = [arms_of(chain, index, self.evidence) for index in bubbles]
        for index, verdict in zip(bubbles, self.classifier.are_homologous(pairs), strict=True):
            self.verdicts["homologous" if verdict else "rejected"] += 1
            if not verdict:
                chain[index] = chain[index][:1]
                self.collapsed |= self.evidence.single_copy([chain[index]])
        return [segment for segment in chain if any(segment)]


def _confirmed(routes: list[list[Route]]) -> list[list[Route]]:
    """Drop each route to a chain whose own routes all lead somewhere else."""
    back = [{route.target ^ 1 for route in found} for found in routes]
    return [
        [route for route in found if source in back[route.target ^ 1] or not back[route.target ^ 1]]
        for source, found in enumerate(routes)
    ]


def _neighbours(routes: list[list[Route]]) -> list[set[int]]:
    """The chains that each end reaches, or is reached from."""
    neighbours: list[set[int]] = [set() for _ in routes]
    for source, found in enumerate(routes):
        for route in found:
            neighbours[source].add(route.target)
            neighbours[route.target ^ 1].add(source ^ 1)
    return neighbours


def _imperfection(routes: list[Route]) -> tuple[int, int, float]:
    """Missing routes, then steps with no support, then the cost of conflicting edges."""
    unsupported = sum(not step.support for route in routes for step in route.steps)
    return -len(routes), unsupported, sum(route.cost for route in routes)
