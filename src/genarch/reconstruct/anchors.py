"""Where the two ends of a contig lie on a draft.

K-mers vote for diagonals, the more the nearer they are to the end. A short contig often fits
several paralogs as well; then the read pairs that made it decide, as they reach further.
"""

from typing import NamedTuple

import numpy as np

from genarch.reconstruct.kmer_counts import UNSEEN, KmerCounts
from genarch.sequence.arrays import Indices
from genarch.sequence.dna import Codes, reverse_complement_codes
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
