"""Place reads on contigs by threading their k-mers.

A k-mer that occurs once in the contigs fixes a read's diagonal on one contig. The read follows
that diagonal to the contig's end and then looks for the next contig, so it is placed on every
contig it runs through, even those shorter than itself.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from genarch.jit import kernel
from genarch.scaffold.contigs import Contigs
from genarch.sequence.arrays import Flags, Ints, pack_pairs
from genarch.sequence.dna import Codes, encode
from genarch.sequence.long_kmers import COUNT, MAX_K, MIN_K, KmerTable, Packed, pack, slot_of
from genarch.sequence.reads import Ragged

DEFAULT_K_SHARE, MAX_K_SHARE = 0.7, 0.85  # of the read length
MAX_MISMATCH_SHARE = 0.04


@dataclass(frozen=True)
class Hits:
    """Read `read`, of `length` bases, starts at `start` on `node` and may overhang either end.

    Hits are in order of read, and reads 2i and 2i + 1 are mates.
    """

    read: Ints
    node: Ints
    start: Ints
    length: Ints

    @classmethod
    def from_rows(cls, rows: np.ndarray) -> Self:
        return cls(*np.ascontiguousarray(rows.reshape(-1, 4).T, np.int64))

    def rows(self) -> Ints:
        return np.column_stack([self.read, self.node, self.start, self.length])

    def __len__(self) -> int:
        return len(self.read)

    def __getitem__(self, chosen: Ints | Flags) -> "Hits":
        return Hits(self.read[chosen], self.node[chosen], self.start[chosen], self.length[chosen])

    def reversed(self, contig_lengths: Ints) -> "Hits":
        """The hits of the reads' reverse complements."""
        start = contig_lengths[self.node >> 1] - self.start - self.length
        return Hits(self.read, self.node ^ 1, start, self.length)


@kernel
def _matches(read: Codes, contig: Codes, start: int, is_reverse: bool) -> bool:
    """Whether the read agrees with the contig where they overlap, give or take errors."""
    first, stop = max(0, -start), min(len(read), len(contig) - start)
    mismatches = 0
    for i in range(first, stop):
        base = 3 - contig[len(contig) - 1 - start - i] if is_reverse else contig[start + i]
        mismatches += base != read[i]
    return mismatches <= MAX_MISMATCH_SHARE * (stop - first)


@kernel
def _thread(
    reads: tuple[Codes, Ints],
    kmers: Packed,
    contigs: tuple[Codes, Ints],
    index: tuple[Ints, Ints, int],
    hits: Ints,
) -> int:
    (codes, offsets), (left, right, is_reversed) = reads, kmers
    (contig_codes, contig_offsets), (rows, places, k) = contigs, index
    found = 0
    for read in range(len(offsets) - 1):
        first, stop = offsets[read], offsets[read + 1]
        at = first
        while at <= stop - k:
            slot = slot_of(rows, left[at], right[at]) if left[at] >= 0 else -1
            if slot < 0 or rows[slot, COUNT] != 1:
                at += 1
                continue
            node, position = places[slot] >> 32 ^ is_reversed[at], places[slot] & 0xFFFFFFFF
            contig = contig_codes[contig_offsets[node >> 1] : contig_offsets[(node >> 1) + 1]]
            start = (len(contig) - k - position if node & 1 else position) - (at - first)
            if _matches(codes[first:stop], contig, start, node & 1 == 1):
                hits[found, 0], hits[found, 1] = read, node
                hits[found, 2], hits[found, 3] = start, stop - first
                found += 1
                at = first - start + len(contig) - k
            at += 1
    return found


def threading_k(contigs: Contigs, read_length: float) -> int:
    """The unitigs' own k, which gives each of them k-mers that no other has, if reads allow."""
    lengths = {each.length + 1 for each in contigs.overlaps}
    is_de_bruijn = (
        len(lengths) == 1 and len(contigs.overlaps) * 4 > len(contigs) and min(lengths) >= MIN_K
    )
    k = min(lengths) if is_de_bruijn else int(DEFAULT_K_SHARE * read_length)
    return max(min(k, MAX_K, int(MAX_K_SHARE * read_length)), MIN_K) | 1


class ContigIndex:
    def __init__(self, contigs: Contigs, read_length: float = 150) -> None:
        self.k = threading_k(contigs, read_length)
        self._contigs = Ragged.of([encode(sequence) for sequence in contigs.sequences])
        left, right, is_reversed = pack(self._contigs, self.k)
        starts = np.flatnonzero(left >= 0)
        left, right = left[starts], right[starts]
        self._table = KmerTable(len(starts) + 1)
        self._table.add(left, right)
        contig = np.searchsorted(self._contigs.offsets, starts, "right") - 1
        node, position = 2 * contig + is_reversed[starts], starts - self._contigs.offsets[contig]
        self._places = np.zeros(len(self._table.rows), np.int64)
        self._places[self._table.find(left, right)] = pack_pairs(node, position)

    def place(self, reads: Ragged) -> Hits:
        contigs = self._contigs.data, self._contigs.offsets
        index = self._table.rows, self._places, self.k
        parts = [np.empty((0, 4), np.int64)]
        for first, batch in reads.batches():
            rows = np.empty((len(batch.data), 4), np.int64)
            found = _thread((batch.data, batch.offsets), pack(batch, self.k), contigs, index, rows)
            parts.append(rows[:found] + np.array([first, 0, 0, 0]))
        return Hits.from_rows(np.concatenate(parts))


def merge_hits(parts: Sequence[Hits]) -> Hits:
    rows = np.concatenate([np.empty((0, 4), np.int64), *(part.rows() for part in parts)])
    return Hits.from_rows(rows[np.argsort(rows[:, 0], kind="stable")])
