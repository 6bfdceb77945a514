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

from genarch.age.events import Event, EventType
from genarch.age.resolve import resolve
from genarch.reconstruct.anchors import Anchor, AnchorIndex, Ends, K, PairKmers
from genarch.reconstruct.draft import Draft
from genarch.reconstruct.edits import Change, Edit, Proposal, Source, trimmed
from genarch.reconstruct.kmer_counts import KmerCounts
from genarch.reconstruct.screening import MIN_NATS, promised
from genarch.sequence.arrays import Floats
from genarch.sequence.dna import UNKNOWN, Codes, decode, encode, reverse_complement_codes
from genarch.sequence.reads import Ragged

LONGEST_EVENT = 50_000
_BACKING_NATS = 30
_SMALLEST_EVENT = 30
_WINDOW_MARGIN = 100
_MIN_OPEN_TAIL = 60
_MIN_OPEN_ANCHOR = 60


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
