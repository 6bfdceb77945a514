"""Walk from the end of a chain, through repeats and short contigs, to the next chain.

The single-copy contigs just behind the walker vote, with their links, for the node that comes
next. A step costs log(best votes / its votes), and the cheapest walk that reaches a chain wins.
A contig that was entered without support casts no votes, so a wrong turn soon runs dry.
"""

import heapq
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass
from itertools import count, takewhile
from math import exp, log
from typing import NamedTuple

from genarch.scaffold.arrays import Flags, Floats
from genarch.scaffold.chains import Chain, last_node, lay_out, reverse
from genarch.scaffold.depth import MAX_HETEROTIG_DEPTH
from genarch.scaffold.graph import ScaffoldGraph
from genarch.scaffold.links import MAX_OVERLAP, Link, LinkIndex, Neighbour, nearest, pool

HETEROTIG_WEIGHT = 4.0  # a heterotig votes for its own haplotype only; a homotig for both
TYPICAL_LENGTH = 100  # longer contigs draw more pairs, so their votes are scaled to this
SURE_HETEROTIG_DEPTH = 0.65
NO_VOTES = 0.05
AVOIDED_WEIGHT = 0.02
UNSUPPORTED_COST = 0.5
JUMP_COST = 3.0
MAX_COST = 20.0
MAX_SETBACKS = 300


class Voter(NamedTuple):
    end: float  # in bases after the end of the chain
    weight: float
    is_doubtful: bool  # it may be a repeat of two copies, so it can't carry a step by itself
    links: dict[int, list[Link]]


class Step(NamedTuple):
    node: int
    gap: float
    support: int
    end: float
    voters: tuple[Voter, ...]
    previous: "Step | None"


@dataclass(frozen=True)
class Route:
    """The steps after a chain's end; the last enters the oriented chain `target`."""

    target: int
    steps: list[Step]
    cost: float


class Goal(NamedTuple):
    """An oriented chain, with the starts of its nodes that pairs can reach from outside."""

    chain: int
    starts: list[tuple[int, int]]


@dataclass(frozen=True)
class Evidence:
    graph: ScaffoldGraph
    links: LinkIndex
    depths: Floats  # over the diploid depth
    is_repeat: Flags
    reach: float
    min_support: int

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

    def is_heterotig(self, contig: int) -> bool:
        """Whether the contig has the depth of one copy, and the length to be sure of it."""
        is_long = self.graph.lengths[contig] >= TYPICAL_LENGTH
        return is_long and bool(self.depths[contig] < SURE_HETEROTIG_DEPTH)

    def voter(self, node: int, end: float) -> Voter:
        is_heterotig = self.depths[node >> 1] < MAX_HETEROTIG_DEPTH
        is_doubtful = self.graph.lengths[node >> 1] < TYPICAL_LENGTH * (1 if is_heterotig else 3)
        weight = HETEROTIG_WEIGHT if is_heterotig else 1.0
        return Voter(end, weight, is_doubtful, self.links.leaving(node))


@dataclass(frozen=True)
class Walker:
    evidence: Evidence
    goals: Mapping[int, Goal]  # by the node through which the chain is entered
    taken: Container[int]  # contigs that already stand in a chain

    def routes(self, chain: Chain) -> list[Route]:
        """The best route, and a second that shuns its contigs wherever reads allow."""
        origin = self._origin(chain)
        best = self._search(origin, avoided=())
        if best is None:
            return []
        other = self._search(origin, {step.node for step in best.steps})
        return [best, other] if other else [best]

    def tails(self, chain: Chain) -> list[list[Step]]:
        """Likewise from an end that leads to no chain: two walks, as far as they are sure."""
        origin = self._origin(chain)
        best = self._advance_while_sure(origin, avoided=())
        return [best, self._advance_while_sure(origin, {step.node for step in best})]

    def _origin(self, chain: Chain) -> Step:
        voters = tuple(
            self.evidence.voter(node ^ 1, -start)
            for node, start in self.evidence.opening(reverse(chain))
        )
        return Step(last_node(chain), 0, 0, 0, voters, None)

    def _advance_while_sure(self, origin: Step, avoided: Container[int]) -> list[Step]:
        step = sure = origin
        while options := list(self._options(step, avoided)):
            cost, step = min(options, key=lambda option: option[0])
            if cost >= JUMP_COST or _has_visited(step.previous, step.node):
                break
            if not self.evidence.is_repeat[step.node >> 1]:
                if not step.support:
                    break
                sure = step
        return _trace(sure)

    def _search(self, origin: Step, avoided: Container[int]) -> Route | None:
        # Among equal costs the newest step comes first, so a clear path is followed to its end.
        newest = count(0, -1)
        queue = [(0.0, next(newest), origin)]
        seen: set[tuple[int, float]] = set()
        setbacks, previous = 0, None
        while queue and setbacks < MAX_SETBACKS:
            cost, _, step = heapq.heappop(queue)
            setbacks += step.previous is not previous
            previous = step
            if step.previous and step.node in self.goals:
                return Route(self.goals[step.node].chain, _trace(step), cost)
            for extra, onward in self._options(step, avoided):
                if cost + extra < MAX_COST and (onward.node, onward.end) not in seen:
                    seen.add((onward.node, onward.end))
                    heapq.heappush(queue, (cost + extra, next(newest), onward))
        return None

    def _options(self, step: Step, avoided: Container[int]) -> Iterator[tuple[float, Step]]:
        graph, min_support = self.evidence.graph, self.evidence.min_support
        moves = [
            (0.0, node, float(graph.join(step.node, node).gap))
            for node in graph.overlapping(step.node)
            if self._is_open(node)
            and not (self.evidence.is_heterotig(node >> 1) and _has_visited(step, node))
        ]
        votes = [self._votes(step, node, gap) for _, node, gap in moves]
        if not any(support for _, support in votes):
            for jump in self._jumps(step):
                moves.append((JUMP_COST if moves else 0.0, jump.node, jump.gap))
                votes.append(self._votes(step, jump.node, jump.gap))
        shares = [
            NO_VOTES + weight * (AVOIDED_WEIGHT if node in avoided or n < min_support else 1)
            for (_, node, _), (weight, n) in zip(moves, votes, strict=True)
        ]
        for (cost, node, gap), (_, support), share in zip(moves, votes, shares, strict=True):
            if node in self.goals and support < min_support:
                continue
            onward = self._advance(step, node, gap, support)
            if onward.voters or node in self.goals:
                yield cost + log(max(shares) / share) + UNSUPPORTED_COST * (not support), onward

    def _is_open(self, node: int) -> bool:
        return node in self.goals or node >> 1 not in self.taken

    def _advance(self, step: Step, node: int, gap: float, support: int) -> Step:
        evidence = self.evidence
        end = step.end + gap + evidence.graph.lengths[node >> 1]
        voters = tuple(voter for voter in step.voters if end - voter.end < evidence.reach)
        is_trusted = support >= evidence.min_support
        if is_trusted and not evidence.is_repeat[node >> 1] and not _has_visited(step, node):
            voters += (evidence.voter(node, end),)
        return Step(node, gap, support, end, voters, step)

    def _votes(self, step: Step, node: int, gap: float) -> tuple[float, int]:
        """The weight and number of the reads and pairs that put `node` at this gap."""
        lengths = self.evidence.graph.lengths
        targets = self.goals[node].starts if node in self.goals else [(node, 0)]
        weight, support, doubtful = 0.0, 0, 0
        for voter in step.voters:
            cast = 0
            for target, offset in targets:
                for link in voter.links.get(target, ()):
                    deviation = (voter.end + link.gap - step.end - gap - offset) / link.sd
                    if abs(deviation) > 3:
                        continue
                    cast += link.support
                    if target == node:
                        exposure = max(min(lengths[node >> 1], link.span) / TYPICAL_LENGTH, 1)
                        weight += voter.weight * link.support * exp(-(deviation**2) / 2) / exposure
            support += cast
            doubtful = max(doubtful, cast * voter.is_doubtful)
        return weight, support - doubtful

    def _jumps(self, step: Step) -> list[Neighbour]:
        """Where no overlap leads on: the nearest single-copy contigs that the voters link to."""
        evidence, graph = self.evidence, self.evidence.graph
        found: defaultdict[int, list[Link]] = defaultdict(list)
        for voter in step.voters:
            shift = voter.end - step.end
            for node, links in voter.links.items():
                if self._is_open(node) and not evidence.is_repeat[node >> 1]:
                    found[node] += [Link(link.gap + shift, *link[1:]) for link in links]
        pooled = [pool(node, graph.lengths[node >> 1], links) for node, links in found.items()]
        ahead = [
            each
            for each in pooled
            if each.support >= evidence.min_support
            and each.gap > -min(each.length * 0.9, MAX_OVERLAP)
            and not _has_visited(step, each.node)
        ]
        # A true gap in the graph leaves a loose end on its far side too.
        loose = [each for each in ahead if not graph.overlapping(each.node ^ 1)]
        return nearest(loose or ahead)


def _trace(last: Step) -> list[Step]:
    steps = []
    while last.previous:
        steps.append(last)
        last = last.previous
    return steps[::-1]


def _has_visited(step: Step | None, node: int) -> bool:
    while step:
        if step.node >> 1 == node >> 1:
            return True
        step = step.previous
    return False
