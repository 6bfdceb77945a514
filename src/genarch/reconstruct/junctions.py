"""Structural changes, from contigs of the read pairs that the drafts explain poorly.

Each end of a contig is anchored on a draft by its k-mers. If the two ends fall on different
diagonals or strands, AGE finds the breakpoints between them. A contig with one end anchored and the
other in unknown sequence is an open junction: the start of an insertion that wasn't recruited.

K-mers vote for diagonals, the more the nearer they are to the end. A short contig often fits
several paralogs as well; then the read pairs that made it decide, as they reach further.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from genarch.age.events import Event, EventType
from genarch.age.resolve import resolve
from genarch.reconstruct.draft import Draft
from genarch.reconstruct.edits import Change, Edit, Proposal, Source, trimmed
from genarch.reconstruct.kmer_counts import UNSEEN, KmerCounts
from genarch.reconstruct.screening import MIN_NATS, promised
from genarch.sequence.arrays import Floats, Indices
from genarch.sequence.dna import UNKNOWN, Codes, decode, encode, reverse_complement_codes
from genarch.sequence.kmers import forward_kmers
from genarch.sequence.reads import Ragged
from genarch.sequence.seeds import SeedTable

K = 21
_MAX_PLACES = 30
_END_DECAY = 50  # a k-mer this far from a contig's end has 1/e of a vote on where that end lies
_MIN_VOTES = 6
_RIVAL_VOTES = 0.8
_MAX_RIVALS = 3
_PAIR_REACH = 700
LONGEST_EVENT = 50_000
_BACKING_NATS = 30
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
    backing: int = 0  # the k-mers around it that the contig's read pairs have

    @property
    def span(self) -> tuple[int, int]:
        return self.diagonal + self.first, self.diagonal + self.last + K


Ends = tuple[list[Anchor], list[Anchor]]  # the likeliest places of the head, and of the tail


class PairKmers:
    def __init__(self, mates: Ragged, counts: KmerCounts) -> None:
        self._counts = counts
        self._kmers = counts.numbers(mates.separated())
        self._pairs = np.repeat(np.arange(len(mates)) // 2, mates.lengths + 1)[: len(self._kmers)]
        self._novel = np.flatnonzero((counts.copies[self._kmers] == 0) & (self._kmers != UNSEEN))

    def around(self, contig: Codes) -> np.ndarray:
        """Flags the k-mers of the pairs that share one with the contig which the drafts lack."""
        is_held = np.zeros(len(self._counts.copies), dtype=np.bool_)
        is_held[self._counts.numbers(contig)] = True
        pairs = self._pairs[self._novel[is_held[self._kmers[self._novel]]]]
        is_held[self._kmers[np.isin(self._pairs, pairs, kind="table")]] = True
        is_held[UNSEEN] = False
        return is_held


class AnchorIndex:
    def __init__(self, codes: Codes, numbers: Indices) -> None:
        """`numbers` are the draft's k-mers as `KmerCounts` knows them."""
        self._table, self._numbers = SeedTable.of(forward_kmers(codes, K)), numbers

    def ends(self, contig: Codes, is_held: np.ndarray) -> Ends:
        heads: list[tuple[float, Anchor]] = []
        tails: list[tuple[float, Anchor]] = []
        for is_reverse in (False, True):
            strand = reverse_complement_codes(contig) if is_reverse else contig
            rows, positions = self._table.matches(forward_kmers(strand, K), _MAX_PLACES)
            left, right = (tails, heads) if is_reverse else (heads, tails)
            left += _voted(is_reverse, rows, positions - rows, rows)
            right += _voted(is_reverse, rows, positions - rows, len(contig) - K - rows)
        return self._rivals(heads, is_held), self._rivals(tails, is_held)

    def _rivals(self, voted: list[tuple[float, Anchor]], is_held: np.ndarray) -> list[Anchor]:
        least = _RIVAL_VOTES * max((votes for votes, _ in voted), default=0)
        rivals = []
        for votes, anchor in sorted(voted, reverse=True):
            if votes >= least:
                start, end = anchor.span
                around = self._numbers[max(start - _PAIR_REACH, 0) : end + _PAIR_REACH]
                rivals.append(anchor._replace(backing=int(is_held[around].sum())))
        return sorted(rivals, key=lambda anchor: -anchor.backing)[:_MAX_RIVALS]


def _voted(
    is_reverse: bool, rows: Indices, diagonals: Indices, distances: Indices
) -> list[tuple[float, Anchor]]:
    distinct, groups = np.unique(diagonals, return_inverse=True)
    votes = np.bincount(groups, np.exp(-distances / _END_DECAY))
    return [
        (votes[group], Anchor(is_reverse, int(distinct[group]), int(own[0]), int(own[-1])))
        for group in np.flatnonzero(votes >= max(_MIN_VOTES, _RIVAL_VOTES * votes.max(initial=0)))
        for own in [rows[groups == group]]
    ]


class OpenJunction(NamedTuple):
    copy: int
    position: int
    tail: Codes  # the contig beyond it


@dataclass
class Junctions:
    rivals: list[list[Proposal]] = field(default_factory=list)  # each contig's, the best first
    open: list[OpenJunction] = field(default_factory=list)


def find_junctions(
    contigs: Sequence[str], mates: Ragged, drafts: Sequence[Draft], counts: KmerCounts
) -> Junctions:
    """`mates` are the reads that the contigs were made from."""
    found = Junctions()
    wanted = (counts.step_gains(1) * (counts.copies == 0)).clip(min=0)
    novel = [c for c in map(encode, contigs) if wanted[counts.numbers(c)].sum() > MIN_NATS]
    if not novel:
        return found
    indexes = list(map(AnchorIndex, (draft.codes for draft in drafts), counts.on_drafts))
    pair_kmers, removing = PairKmers(mates, counts), counts.step_gains(-1)
    for contig in novel:
        is_held = pair_kmers.around(contig)
        ends = [index.ends(contig, is_held) for index in indexes]
        if proposals := sorted(_proposals(contig, ends, drafts, counts), reverse=True):
            found.rivals.append(proposals)
        if not any(heads and tails for heads, tails in ends):
            found.open += list(_open_junctions(contig, ends, drafts, counts, removing))[:1]
    return found


def _proposals(
    contig: Codes, ends: Sequence[Ends], drafts: Sequence[Draft], counts: KmerCounts
) -> Iterator[Proposal]:
    """Where k-mer counts can't tell paralogs or homologs apart, the better backed goes first."""
    backings: dict[Edit, int] = {}
    for copy, (heads, tails) in enumerate(ends):
        for head, tail in product(heads, tails):
            for edit in _edits(contig, head, tail, copy, drafts[copy].codes):
                backings[edit] = max(backings.get(edit, 1), head.backing + tail.backing)
    for edit, backing in backings.items():
        if edit.size:
            gain, change = promised(Change(Source.ASSEMBLY, (edit,)), drafts, counts)
            doubt = _BACKING_NATS * (1 - backing / max(backings.values()))
            yield Proposal(gain - min(doubt, gain / 2), change)


def _edits(contig: Codes, head: Anchor, tail: Anchor, copy: int, codes: Codes) -> Iterator[Edit]:
    start, end = min(*head.span, *tail.span), max(*head.span, *tail.span)
    if end - start > LONGEST_EVENT:
        return
    is_straight = head.is_reverse == tail.is_reverse
    if is_straight:
        left, right = (tail, head) if head.is_reverse else (head, tail)
        oriented = reverse_complement_codes(contig) if head.is_reverse else contig
        if left.span[0] < right.span[1] and left.first <= right.last:
            between = oriented[left.first : right.last + K].tobytes()
            yield trimmed(Edit(copy, left.span[0], right.span[1], between), codes)
    if not is_straight or abs(head.diagonal - tail.diagonal) >= _SMALLEST_EVENT:
        start = max(start - _WINDOW_MARGIN, 0)
        window = codes[start : end + _WINDOW_MARGIN].copy()
        letters, reach = decode(window), len(contig) + 2 * _WINDOW_MARGIN
        window[reach:-reach] = UNKNOWN  # or AGE might take a paralog between the anchors
        if event := _event(decode(contig), decode(window)):
            allele = encode(event.allele(letters)).tobytes()
            edit = Edit(copy, start + event.start, start + event.end, allele)
            yield edit if event.type is EventType.INVERSION else trimmed(edit, codes)


@lru_cache(maxsize=1024)
def _event(contig: str, window: str) -> Event | None:
    """Most contigs come up again in the next round."""
    return resolve(contig, window).event


def _open_junctions(
    contig: Codes,
    ends: Sequence[Ends],
    drafts: Sequence[Draft],
    counts: KmerCounts,
    removing: Floats,
) -> Iterator[OpenJunction]:
    """Only where the draft's own way on lacks reads, or any repeat from elsewhere would count."""
    for copy, (heads, tails) in enumerate(ends):
        for anchor in heads + tails:
            oriented = reverse_complement_codes(contig) if anchor.is_reverse else contig
            leads_right = bool(heads) != anchor.is_reverse
            tail = oriented[anchor.last + K :] if leads_right else oriented[: anchor.first]
            position = anchor.span[leads_right]
            across = counts.on_drafts[copy][max(position - counts.k + 1, 0) : position]
            if (
                len(tail) >= _MIN_OPEN_TAIL
                and anchor.last - anchor.first >= _MIN_OPEN_ANCHOR
                and drafts[copy].shared[0] < position < drafts[copy].shared[1]
                and removing[across].sum() > -MIN_NATS
            ):
                yield OpenJunction(copy, position, tail)
