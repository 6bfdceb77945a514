"""Structural changes, from contigs of the read pairs that the drafts explain poorly.

Each end of a contig is anchored on a draft by its k-mers. If the two ends fall on different
diagonals or strands, AGE finds the breakpoints between them. A contig with one end anchored and the
other in unknown sequence is an open junction: the start of an insertion that wasn't recruited.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from genarch.age.events import Event, EventType
from genarch.age.resolve import resolve
from genarch.dna import Codes, decode, encode, reverse_complement_codes
from genarch.kmers import INVALID, forward_kmers
from genarch.reads import Indices
from genarch.reconstruct.chaining import expanded
from genarch.reconstruct.draft import Draft
from genarch.reconstruct.edits import Change, Edit, Proposal, Source, trimmed
from genarch.reconstruct.kmer_counts import KmerCounts
from genarch.reconstruct.screening import MIN_NATS, promised

LONGEST_EVENT = 50_000
_ANCHOR_K = 21
_MAX_ANCHOR_PLACES = 30
_END_DECAY = 50  # a k-mer this far from a contig's end has 1/e of a vote on where that end lies
_MIN_VOTES = 6
_RIVAL_VOTES = 0.8
_MAX_RIVALS = 3
_SMALLEST_EVENT = 30
_WINDOW_MARGIN = 100
_MIN_OPEN_TAIL = 60
_MIN_OPEN_ANCHOR = 60


class Anchor(NamedTuple):
    """Contig k-mer i, counted on the draft's strand, lies at `diagonal` + i, for i in a range."""

    is_reverse: bool
    diagonal: int
    first: int
    last: int

    @property
    def span(self) -> tuple[int, int]:
        return self.diagonal + self.first, self.diagonal + self.last + _ANCHOR_K


class OpenJunction(NamedTuple):
    copy: int
    position: int
    tail: Codes  # the contig beyond it


@dataclass
class Junctions:
    proposals: list[Proposal] = field(default_factory=list)
    open: list[OpenJunction] = field(default_factory=list)


class _AnchorIndex:
    def __init__(self, codes: Codes) -> None:
        kmers = forward_kmers(codes, _ANCHOR_K)
        self._positions = np.argsort(kmers)
        self._kmers = kmers[self._positions]

    def ends(self, contig: Codes) -> tuple[list[Anchor], list[Anchor]]:
        """The likeliest places of the contig's head, and of its tail."""
        heads, tails = [], []
        for is_reverse in (False, True):
            oriented = reverse_complement_codes(contig) if is_reverse else contig
            rows, diagonals = self._hits(oriented)
            for ends, distances in (
                (tails if is_reverse else heads, rows),
                (heads if is_reverse else tails, len(contig) - _ANCHOR_K - rows),
            ):
                ends += _voted(is_reverse, rows, diagonals, np.exp(-distances / _END_DECAY))
        return _rivals(heads), _rivals(tails)

    def _hits(self, contig: Codes) -> tuple[Indices, Indices]:
        kmers = forward_kmers(contig, _ANCHOR_K)
        firsts = np.searchsorted(self._kmers, kmers)
        counts = np.searchsorted(self._kmers, kmers, "right") - firsts
        rows, ranks = expanded(counts * ((counts <= _MAX_ANCHOR_PLACES) & (kmers != INVALID)))
        return rows, self._positions[firsts[rows] + ranks] - rows


def _voted(
    is_reverse: bool, rows: Indices, diagonals: Indices, weights: np.ndarray
) -> list[tuple[float, Anchor]]:
    distinct, groups = np.unique(diagonals, return_inverse=True)
    votes = np.bincount(groups, weights)
    return [
        (votes[group], Anchor(is_reverse, int(distinct[group]), int(own[0]), int(own[-1])))
        for group in np.argsort(-votes, kind="stable")[:_MAX_RIVALS]
        if votes[group] >= _MIN_VOTES
        for own in [rows[groups == group]]
    ]


def _rivals(voted: list[tuple[float, Anchor]]) -> list[Anchor]:
    ranked = sorted(voted, reverse=True)[:_MAX_RIVALS]
    return [anchor for votes, anchor in ranked if votes >= _RIVAL_VOTES * ranked[0][0]]


def find_junctions(
    contigs: Sequence[str], drafts: Sequence[Draft], counts: KmerCounts
) -> Junctions:
    found = Junctions()
    wanted = counts.step_gains(1) * (counts.copies == 0)
    novel = [c for c in map(encode, contigs) if wanted[counts.numbers(c)].clip(0).sum() > MIN_NATS]
    indexes = [_AnchorIndex(draft.codes) for draft in drafts if novel]
    for contig in novel:
        ends = [index.ends(contig) for index in indexes]
        for copy, (heads, tails) in enumerate(ends):
            pairs = product(heads, tails)
            edits = {e for pair in pairs for e in _edits(contig, *pair, copy, drafts[copy].codes)}
            changes = (Change(Source.ASSEMBLY, (edit,)) for edit in sorted(edits) if edit.size)
            found.proposals += [promised(change, drafts, counts) for change in changes]
        if not any(heads and tails for heads, tails in ends):
            found.open += list(_open_junctions(contig, ends, drafts, counts))[:1]
    return found


def _edits(contig: Codes, head: Anchor, tail: Anchor, copy: int, codes: Codes) -> Iterator[Edit]:
    start, end = min(*head.span, *tail.span), max(*head.span, *tail.span)
    if end - start > LONGEST_EVENT:
        return
    is_straight = head.is_reverse == tail.is_reverse
    if is_straight:
        left, right = (tail, head) if head.is_reverse else (head, tail)
        oriented = reverse_complement_codes(contig) if head.is_reverse else contig
        if left.span[0] < right.span[1] and left.first <= right.last:
            between = oriented[left.first : right.last + _ANCHOR_K].tobytes()
            yield trimmed(Edit(copy, left.span[0], right.span[1], between), codes)
    if not is_straight or abs(head.diagonal - tail.diagonal) >= _SMALLEST_EVENT:
        start = max(start - _WINDOW_MARGIN, 0)
        window = decode(codes[start : end + _WINDOW_MARGIN])
        if event := _event(decode(contig), window):
            allele = encode(event.allele(window)).tobytes()
            edit = Edit(copy, start + event.start, start + event.end, allele)
            yield edit if event.type is EventType.INVERSION else trimmed(edit, codes)


@lru_cache(maxsize=1024)
def _event(contig: str, window: str) -> Event | None:
    """Most contigs come up again in the next round."""
    return resolve(contig, window).event


def _open_junctions(
    contig: Codes,
    ends: Sequence[tuple[list[Anchor], list[Anchor]]],
    drafts: Sequence[Draft],
    counts: KmerCounts,
) -> Iterator[OpenJunction]:
    """Only where the draft's own way on lacks reads, or any repeat from elsewhere would count."""
    removing = counts.step_gains(-1)
    for copy, (heads, tails) in enumerate(ends):
        for anchor in heads + tails:
            oriented = reverse_complement_codes(contig) if anchor.is_reverse else contig
            leads_right = bool(heads) != anchor.is_reverse
            tail = oriented[anchor.last + _ANCHOR_K :] if leads_right else oriented[: anchor.first]
            position = anchor.span[leads_right]
            across = counts.on_drafts[copy][max(position - counts.k + 1, 0) : position]
            if (
                len(tail) >= _MIN_OPEN_TAIL
                and anchor.last - anchor.first >= _MIN_OPEN_ANCHOR
                and drafts[copy].shared[0] < position < drafts[copy].shared[1]
                and removing[across].sum() > -MIN_NATS
            ):
                yield OpenJunction(copy, position, tail)
