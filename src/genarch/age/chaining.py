"""Rough places of a contig from chains of shared k-mers, for installs without minimap2.

A fifth of all 15-mers, picked by hash, are indexed. Those that a contig shares with the reference
are anchors. The best collinear chains of anchors that don't overlap on the contig are its pieces.
"""

from collections.abc import Iterator, Mapping
from itertools import pairwise

import edlib
import numpy as np
from numpy.typing import NDArray

from genarch.age.sites import Piece
from genarch.jit import kernel
from genarch.sequence.dna import Codes, encode, reverse_complement, reverse_complement_codes
from genarch.sequence.kmers import INVALID, forward_kmers

Positions = NDArray[np.int64]

K = 15
_PLACE_BITS = 64 - 2 * K  # an index entry is a k-mer, a position and a strand
_BLOCK = 1 << 22
_MOST_COPIES = 200
_LONGEST_GAP, _LONGEST_INDEL, _LOOKBACK = 5000, 500, 200
_LEAST_SCORE = 60
_SHORTEST_REPLACED, _UNRELATED = 30, 0.35  # random DNA needs about 0.5 edits a base
_MATCH, _INSERTION, _DELETION = range(3)


class KmerLocator:
    def __init__(self, reference: Mapping[str, str]) -> None:
        self._names, self._sequences = list(reference), list(reference.values())
        # The space between sequences keeps a chain on one of them.
        self._starts = np.cumsum([0, *(len(bases) + _LONGEST_GAP for bases in self._sequences)])
        self._index = np.concatenate(
            [
                _entries(encode(bases[at : at + _BLOCK + K - 1]), int(start) + at)
                for bases, start in zip(self._sequences, self._starts, strict=False)
                for at in range(0, len(bases), _BLOCK)
            ]
        )
        self._index.sort()

    @staticmethod
    def holds(reference: Mapping[str, str]) -> bool:
        return sum(len(bases) + _LONGEST_GAP for bases in reference.values()) < 1 << _PLACE_BITS - 1

    def pieces(self, contig: str) -> list[Piece]:
        chains = [
            (score, reverse, places, offsets)
            for reverse, anchors in enumerate(self._anchors(contig))
            for score, places, offsets in _chains(*anchors)
        ]
        strands = contig.upper(), reverse_complement(contig.upper())
        covered = np.zeros(len(contig), dtype=bool)
        pieces = []
        for _, reverse, places, offsets in sorted(chains, key=lambda chain: -chain[0]):
            span = covered[:: -1 if reverse else 1][offsets[0] : offsets[-1] + K]
            if span.mean() < 0.5:
                span[:] = True
                pieces.append(self._piece(strands[reverse], bool(reverse), places, offsets))
        return pieces

    def _anchors(self, contig: str) -> Iterator[tuple[Positions, Positions]]:
        """Places on the reference and offsets on the contig, then on its reverse complement."""
        own = _entries(encode(contig), 0)
        mask = np.uint64((1 << _PLACE_BITS) - 1)
        first = np.searchsorted(self._index, own & ~mask)
        copies = np.searchsorted(self._index, own | mask, side="right") - first
        copies[copies > _MOST_COPIES] = 0
        rows = np.repeat(first - np.cumsum(copies) + copies, copies) + np.arange(copies.sum())
        there = (self._index[rows] & mask).astype(np.int64)
        here = (np.repeat(own, copies) & mask).astype(np.int64)
        for reverse, offsets in enumerate((here >> 1, len(contig) - K - (here >> 1))):
            on_strand = (here ^ there) & 1 == reverse
            places, offsets = there[on_strand] >> 1, offsets[on_strand]
            order = np.lexsort((offsets, places))
            yield places[order], offsets[order]

    def _piece(self, strand: str, reverse: bool, places: Positions, offsets: Positions) -> Piece:
        number = int(np.searchsorted(self._starts, places[0], side="right")) - 1
        anchors = list(zip((places - self._starts[number]).tolist(), offsets.tolist(), strict=True))
        (start, first), (end, last) = anchors[0], anchors[-1]
        span = (len(strand) - last - K, len(strand) - first) if reverse else (first, last + K)
        cigar = [
            step
            for (place, offset), (next_place, next_offset) in pairwise(anchors)
            for step in _between(
                self._sequences[number][place:next_place], strand[offset:next_offset]
            )
        ]
        return Piece(self._names[number], start, end + K, *span, reverse, [*cigar, (K, _MATCH)])


def _entries(codes: Codes, start: int) -> NDArray[np.uint64]:
    forward = forward_kmers(codes, K)
    backward = forward_kmers(reverse_complement_codes(codes), K)[::-1]
    kmers = np.minimum(forward, backward)
    at = np.flatnonzero((kmers != INVALID) & (kmers * 0x9E3779B1 & 0xFFFFFFFF < (1 << 32) // 5))
    places = (at + start) << 1 | (backward[at] < forward[at])
    return kmers[at].astype(np.uint64) << np.uint64(_PLACE_BITS) | places.astype(np.uint64)


def _between(reference: str, contig: str) -> list[tuple[int, int]]:
    """CIGAR steps from one anchor to the next: at most one gap, or a replacement."""
    shared, change = min(len(reference), len(contig)), len(contig) - len(reference)
    if shared - K >= _SHORTEST_REPLACED:
        edits = edlib.align(reference[K:].upper(), contig[K:])["editDistance"]
        if edits - abs(change) > _UNRELATED * (shared - K):
            return [(K, _MATCH), (len(reference) - K, _DELETION), (len(contig) - K, _INSERTION)]
    gap = [(abs(change), _INSERTION if change > 0 else _DELETION)] if change else []
    return [(shared, _MATCH), *gap]


def _chains(places: Positions, offsets: Positions) -> Iterator[tuple[float, Positions, Positions]]:
    """Best first. A chain that runs into a better one ends there."""
    scores, previous = np.empty(len(places)), np.empty(len(places), dtype=np.int64)
    chain_scores(places, offsets, scores, previous)
    ends = np.flatnonzero(scores >= _LEAST_SCORE)
    used: set[int] = set()
    for end in ends[np.argsort(-scores[ends], kind="stable")].tolist():
        chain, anchor = [], end
        while anchor >= 0 and anchor not in used:
            chain.append(anchor)
            anchor = int(previous[anchor])
        used.update(chain)
        score = scores[end] - (scores[anchor] if anchor >= 0 else 0)
        if score >= _LEAST_SCORE:
            yield score, places[chain[::-1]], offsets[chain[::-1]]


@kernel
def chain_scores(
    places: Positions, offsets: Positions, scores: NDArray[np.float64], previous: Positions
) -> None:
    """score[i] = max(K, score[j] + min(K, both steps from j to i) - cost of their difference)."""
    for i in range(len(places)):
        scores[i], previous[i] = K, -1
        for j in range(i - 1, max(i - _LOOKBACK, 0) - 1, -1):
            there, here = places[i] - places[j], offsets[i] - offsets[j]
            if there > _LONGEST_GAP:
                break
            indel = abs(there - here)
            if there > 0 and here > 0 and indel <= _LONGEST_INDEL:
                score = scores[j] + min(K, there, here) - (0.12 * indel + (indel > 0))
                if score > scores[i]:
                    scores[i], previous[i] = score, j
