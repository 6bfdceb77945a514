"""The interval that all haplotypes span, found without annotation.

Each end is the end of the haplotype that stops first. That point is carried to the others by
the landmarks around it, closest relatives first. Each placed haplotype adds its own surroundings,
so that a distant one is placed by an ortholog and not by a paralog.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from genarch.sequence.arrays import Indices
from genarch.sequence.seeds import LANDMARKS, Sketch

_CONTEXT = 3000
_DIAGONAL_SLACK = 100
_MIN_VOTES = 4
_MIN_AGREEMENT = 0.2
_SURE_AGREEMENT = 0.85
_MAX_RELATIVES = 30
_NOWHERE = np.iinfo(np.int64).min


class _Vote(NamedTuple):
    position: int
    agreement: float  # the share of the landmarks there that voted for it


@dataclass(frozen=True)
class _View:
    """The panel's landmarks as seen from one end, with positions counted from that end."""

    kinds: list[Indices]  # small integers that are equal where the k-mers are, strand included
    positions: list[Indices]
    kind_count: int

    def learn(self, context: Indices, haplotype: int, point: int) -> None:
        """Notes how far from `point` each nearby landmark is, unless that is already known."""
        distances = self.positions[haplotype] - point
        kinds = self.kinds[haplotype]
        is_new = (np.abs(distances) < _CONTEXT) & (context[kinds] == _NOWHERE)
        context[kinds[is_new]] = distances[is_new]

    def context(self, haplotype: int, point: int) -> Indices:
        context = np.full(self.kind_count, _NOWHERE)
        self.learn(context, haplotype, point)
        return context

    @cached_property
    def _all_kinds(self) -> tuple[Indices, Indices]:
        owners = np.repeat(np.arange(len(self.kinds)), [len(own) for own in self.kinds])
        return np.concatenate(self.kinds), owners

    def relatives(self, context: Indices, haplotype: int) -> list[int]:
        """The others that have most of the context's landmarks."""
        kinds, owners = self._all_kinds
        shared = np.bincount(owners[(context != _NOWHERE)[kinds]], minlength=len(self.kinds))
        ranked = np.argsort(-shared, kind="stable")
        return sorted(ranked[ranked != haplotype][:_MAX_RELATIVES].tolist())

    def vote(self, context: Indices, haplotype: int) -> _Vote:
        """Where the context's point lies; among tandem copies, in the first."""
        positions, distances = self.positions[haplotype], context[self.kinds[haplotype]]
        is_known = distances != _NOWHERE
        implied, distances = positions[is_known] - distances[is_known], distances[is_known]
        ordered = np.sort(implied)
        votes = np.searchsorted(ordered, ordered + _DIAGONAL_SLACK, "right")
        votes -= np.searchsorted(ordered, ordered - _DIAGONAL_SLACK)
        if votes.max(initial=0) < _MIN_VOTES:
            return _Vote(0, 0.0)
        winner = np.argmax(votes >= 0.95 * votes.max())
        voters = np.flatnonzero(np.abs(implied - ordered[winner]) <= _DIAGONAL_SLACK)
        point = int(implied[voters[np.argmin(np.abs(distances[voters]))]])
        known = context[context != _NOWHERE]
        nearby = (positions >= point + known.min()) & (positions <= point + known.max())
        return _Vote(point, len(voters) / max(nearby.sum(), len(voters), len(known) // 16))


def shared_intervals(landmarks: Sequence[Sketch]) -> Indices:
    """[haplotype, (start, end)]. Haplotypes with nothing in common are left whole."""
    lengths = np.array([len(own.codes) for own in landmarks])
    keys, numbers = np.unique(np.concatenate([own.keys for own in landmarks]), return_inverse=True)
    kinds = np.split(numbers, np.cumsum([len(own.keys) for own in landmarks])[:-1])
    from_left = [own.positions for own in landmarks]
    from_right = [len(own.codes) - LANDMARKS.k - own.positions for own in landmarks]
    starts = _innermost_end(_View(kinds, from_left, len(keys)))
    ends = lengths - _innermost_end(_View(kinds, from_right, len(keys)))
    if np.any(starts >= ends):
        starts, ends = np.zeros_like(lengths), lengths
    return np.column_stack([starts, ends])


def _innermost_end(view: _View) -> Indices:
    attempts: dict[int, tuple[int, Indices]] = {}
    origin: int | None = 0
    while origin is not None:
        votes = _carry(view, origin)
        shorter = [h for h in range(len(votes)) if _stops_short(view, votes, h)]
        attempts[origin] = len(shorter), np.array([max(vote.position, 0) for vote in votes])
        untried = (h for h in shorter if h not in attempts)
        origin = min(untried, key=lambda h: votes[h].position, default=None)
    return min(attempts.values(), key=lambda attempt: attempt[0])[1]


def _carry(view: _View, origin: int) -> list[_Vote]:
    """The end of `origin`, on every haplotype."""
    placed = {origin: _Vote(0, 1.0)}
    context = view.context(origin, 0)
    while waiting := {h: view.vote(context, h) for h in range(len(view.kinds)) if h not in placed}:
        best = max(vote.agreement for vote in waiting.values())
        if best < _MIN_AGREEMENT:
            break
        for haplotype, vote in waiting.items():
            if vote.agreement >= 0.9 * best:
                placed[haplotype] = vote
                view.learn(context, haplotype, vote.position)
    return [placed.get(h, _Vote(0, 0.0)) for h in range(len(view.kinds))]


def _stops_short(view: _View, votes: list[_Vote], haplotype: int) -> bool:
    """Whether the haplotype's own end lies inside the point that was carried to it."""
    point, agreement = votes[haplotype]
    if point < 0 or agreement == 0:
        return True
    if agreement >= _SURE_AGREEMENT:
        return False
    context = view.context(haplotype, 0)
    ends = {h: view.vote(context, h) for h in view.relatives(context, haplotype)}
    relative = max(ends, key=lambda h: ends[h].agreement)
    is_inside = ends[relative].position > votes[relative].position + _DIAGONAL_SLACK
    return is_inside and ends[relative].agreement > agreement
