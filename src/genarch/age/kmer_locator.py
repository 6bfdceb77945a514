"""Rough places of a contig from chains of shared k-mers, for installs without minimap2.

A fifth of all 15-mers, picked by hash, are indexed. Those that a contig shares with the reference
are anchors. The best collinear chains of anchors that don't overlap on the contig are its pieces.
"""

from collections.abc import Mapping
from itertools import pairwise

import edlib
import numpy as np

from genarch.age.sites import DELETION, INSERTION, MATCH, Piece
from genarch.errors import InputError
from genarch.sequence.arrays import Indices
from genarch.sequence.chaining import ChainRules, local_chains
from genarch.sequence.dna import encode, reverse_complement
from genarch.sequence.seeds import GenomeIndex, Sampling

K = 15
_SAMPLING = Sampling(K, limit=2**32 // 5 << 32, multiplier=(0x9E3779B1 << 32) - 2**64, increment=0)
_MOST_COPIES = 200
_RULES = ChainRules()
_SPACING = _RULES.longest_gap  # keeps a chain on one sequence
_SHORTEST_REPLACED, _UNRELATED = 30, 0.35  # random DNA needs about 0.5 edits a base


class KmerLocator:
    def __init__(self, reference: Mapping[str, str]) -> None:
        self._names, self._sequences = list(reference), list(reference.values())
        length = sum(len(bases) + _SPACING for bases in self._sequences)
        if length >= GenomeIndex.capacity(_SAMPLING):
            raise InputError("The reference is over the built-in locator's 8 Gb. Install mappy.")
        self._index = GenomeIndex(self._sequences, _SAMPLING, _SPACING)

    def pieces(self, contig: str) -> list[Piece]:
        chains = [
            (chain, reverse)
            for reverse, anchors in enumerate(self._index.anchors(encode(contig), _MOST_COPIES))
            for chain in local_chains(anchors, K, _RULES)
        ]
        strands = contig.upper(), reverse_complement(contig.upper())
        covered = np.zeros(len(contig), dtype=bool)
        pieces = []
        for (_, anchors), reverse in sorted(chains, key=lambda pair: -pair[0].score):
            span = covered[:: -1 if reverse else 1][anchors[0, 1] : anchors[-1, 1] + K]
            if span.mean() < 0.5:
                span[:] = True
                pieces.append(self._piece(strands[reverse], bool(reverse), anchors))
        return pieces

    def _piece(self, strand: str, reverse: bool, chained: Indices) -> Piece:
        number = self._index.sequence_at(chained[0, 0])
        anchors = (chained - [self._index.starts[number], 0]).tolist()
        (start, first), (end, last) = anchors[0], anchors[-1]
        span = (len(strand) - last - K, len(strand) - first) if reverse else (first, last + K)
        cigar = [
            step
            for (place, offset), (next_place, next_offset) in pairwise(anchors)
            for step in _between(
                self._sequences[number][place:next_place], strand[offset:next_offset]
            )
        ]
        return Piece(self._names[number], start, end + K, *span, reverse, [*cigar, (K, MATCH)])


def _between(reference: str, contig: str) -> list[tuple[int, int]]:
    """CIGAR steps from one anchor to the next: at most one gap, or a replacement."""
    shared, change = min(len(reference), len(contig)), len(contig) - len(reference)
    if shared - K >= _SHORTEST_REPLACED:
        edits = edlib.align(reference[K:].upper(), contig[K:])["editDistance"]
        if edits - abs(change) > _UNRELATED * (shared - K):
            return [(K, MATCH), (len(reference) - K, DELETION), (len(contig) - K, INSERTION)]
    gap = [(abs(change), INSERTION if change > 0 else DELETION)] if change else []
    return [(shared, MATCH), *gap]
