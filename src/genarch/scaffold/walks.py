"""Walk from the end of a chain, through repeats and short contigs, to the next chain.

The single-copy contigs just behind the walker vote, with their links, for the node that comes
next. A step costs log(best votes / its votes), and the cheapest walk that reaches a chain wins.
A contig that was entered without support casts no votes, so a wrong turn soon runs dry.
"""

import heapq
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass
from itertools import count
from math import exp, log
from typing import NamedTuple

from genarch.scaffold.chains import Chain, last_node, reverse
from genarch.scaffold.depth import MAX_HETEROTIG_DEPTH
from genarch.scaffold.evidence import Evidence, Voter
from genarch.scaffold.links import MAX_OVERLAP, Link, Neighbour, nearest, pool

TYPICAL_LENGTH = 100  # longer contigs draw more pairs, so their votes are scaled to this
NO_VOTES = 0.05
AVOIDED_WEIGHT = 0.02
UNSUPPORTED_COST = 0.5
JUMP_COST = 3.0
MAX_COST = 20.0
MAX_SETBACKS = 300


class Move(NamedTuple):
    node: int
    gap: float
    cost: float
    weight: float
    support: int


class Step(NamedTuple):
    node: int
    gap: float
    support: int
    end: float
    voters: tuple[Voter, ...]
    previous: "Step | None"


class Route(NamedTuple):
    """The steps after a chain's end; the last enters the oriented chain `target`."""

    target: int
    steps: list[Step]
    cost: float


class Goal(NamedTuple):
    """An oriented chain, with the starts of its nodes that pairs can reach from outside."""

    chain: int
    starts: list[tuple[int, int]]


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
        min_support, moves = self.evidence.min_support, self._moves(step, avoided)
        shares = [
            NO_VOTES + weight * (AVOIDED_WEIGHT if node in avoided or support < min_support else 1)
            for node, _, _, weight, support in moves
        ]
        for (node, gap, cost, _, support), share in zip(moves, shares, strict=True):
            onward = self._advance(step, node, gap, support)
            if support >= min_support if node in self.goals else onward.voters:
                yield cost + log(max(shares) / share) + UNSUPPORTED_COST * (not support), onward

    def _moves(self, step: Step, avoided: Container[int]) -> list[Move]:
        """Along overlaps; and by jumps, if reads support no overlap that this walk may take."""
        graph, is_heterotig = self.evidence.graph, self.evidence.is_heterotig
        moves = [
            self._move(step, node, graph.join(step.node, node).gap, 0.0)
            for node in graph.overlapping(step.node)
            if self._is_open(node) and not (is_heterotig[node >> 1] and _has_visited(step, node))
        ]
        supported = [move.node for move in moves if move.support]
        if any(node not in avoided or not is_heterotig[node >> 1] for node in supported):
            return moves
        cost, jumps = JUMP_COST if moves else 0.0, self._jumps(step, avoided, bool(supported))
        return moves + [self._move(step, jump.node, jump.gap, cost) for jump in jumps]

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

    def _move(self, step: Step, node: int, gap: float, cost: float) -> Move:
        """Weigh and count the reads and pairs that put `node` at this gap."""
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
        return Move(node, gap, cost, weight, support - doubtful)

    def _jumps(self, step: Step, avoided: Container[int], only_loose: bool) -> list[Neighbour]:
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
            and graph.can_join(step.node, each.node, each.gap)
            and not _has_visited(step, each.node)
            and not (each.node in avoided and evidence.depths[each.node >> 1] < MAX_HETEROTIG_DEPTH)
        ]
        # A true gap in the graph leaves a loose end on its far side too.
        loose = [each for each in ahead if not graph.overlapping(each.node ^ 1)]
        return nearest(loose if loose or only_loose else ahead)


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
