"""The de Bruijn graph of a set of k-mers, and its maximal non-branching paths.

Node 2i is k-mer i on its canonical strand and node 2i + 1 its reverse complement, so every edge
u -> v has the mirror v^1 -> u^1.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from genarch.jit import kernel
from genarch.sequence.arrays import Flags, Ints, offsets_of
from genarch.sequence.dna import decode
from genarch.sequence.long_kmers import CountedKmers, KmerTable

CHUNK = 1 << 16


class Paths(NamedTuple):
    nodes: Ints  # of all paths, end to end
    sizes: Ints
    first: Ints  # each path's first node
    last: Ints


def _reverse_complement(halves: Ints, half: int) -> Ints:
    bits: np.ndarray = ~halves.view(np.uint64)
    for shift, mask in ((2, 0x3333333333333333), (4, 0x0F0F0F0F0F0F0F0F)):
        bits = (bits & mask) << shift | (bits >> shift) & mask
    return (bits.byteswap() >> (64 - 2 * half)).view(np.int64)


@kernel
def _follow(following: Ints, taken: Flags, nodes: Ints, offsets: Ints) -> int:
    """Lay out each path from its first node, then open up the cycles that remain."""
    paths = filled = 0
    for cycles in range(2):
        for start in range(len(following)):
            if taken[start >> 1] or (following[start ^ 1] >= 0 and not cycles):
                continue
            node = start
            while node >= 0 and not taken[node >> 1]:
                taken[node >> 1] = True
                nodes[filled] = node
                filled += 1
                node = following[node]
            paths += 1
            offsets[paths] = filled
    return paths


class DeBruijnGraph:
    def __init__(self, kmers: CountedKmers, k: int) -> None:
        self.kmers, self.k = kmers, k
        self.removed = np.zeros(len(kmers.counts), np.bool_)
        self.sources, self.targets = self._find_edges()

    def _unpack(self, nodes: Ints) -> tuple[Ints, Ints, Ints]:
        """The left half, middle base and right half of each node, on its own strand."""
        left, right = self.kmers.left[nodes >> 1], self.kmers.right[nodes >> 1]
        flip, half = nodes & 1, self.k // 2
        return (
            np.where(flip, _reverse_complement(right >> 1, half), left),
            np.where(flip, 3 - (right & 1), right & 1),
            np.where(flip, _reverse_complement(left, half), right >> 1),
        )

    def _find_edges(self) -> tuple[Ints, Ints]:
        size, half = len(self.removed), self.k // 2
        mask, top = (1 << 2 * half) - 1, 2 * half - 2
        table = KmerTable(size + 1)
        table.add(self.kmers.left, self.kmers.right)
        kmer_at = np.zeros(len(table.rows), np.int64)
        kmer_at[table.find(self.kmers.left, self.kmers.right)] = np.arange(size)
        sources, targets = [np.empty(0, np.int64)], [np.empty(0, np.int64)]
        for start in range(0, 2 * size, CHUNK):
            nodes = np.arange(start, min(start + CHUNK, 2 * size))
            head, middle, tail = self._unpack(nodes)
            head, middle, tail = (head << 2) & mask | middle, tail >> top, (tail << 2) & mask
            flip = middle > 1
            reverse_right = _reverse_complement(head, half) << 1 | (3 - middle)
            for base in range(4):
                slots = table.find(
                    np.where(flip, _reverse_complement(tail | base, half), head),
                    np.where(flip, reverse_right, (tail | base) << 1 | middle),
                )
                found = np.flatnonzero(slots >= 0)
                sources.append(nodes[found])
                targets.append(2 * kmer_at[slots[found]] + flip[found])
        return np.concatenate(sources), np.concatenate(targets)

    def remove(self, kmers: Ints) -> None:
        self.removed[kmers] = True
        kept = ~(self.removed[self.sources >> 1] | self.removed[self.targets >> 1])
        self.sources, self.targets = self.sources[kept], self.targets[kept]

    def out_degrees(self) -> Ints:
        return np.bincount(self.sources, minlength=2 * len(self.removed))

    def unitigs(self) -> Paths:
        is_single = self.out_degrees() == 1
        joins = is_single[self.sources] & is_single[self.targets ^ 1]
        joins &= self.sources >> 1 != self.targets >> 1
        following = np.full(len(is_single), -1)
        following[self.sources[joins]] = self.targets[joins]
        nodes = np.empty(np.count_nonzero(~self.removed), np.int64)
        offsets = np.zeros(len(nodes) + 1, np.int64)
        paths = _follow(following, self.removed.copy(), nodes, offsets)
        starts, ends = offsets[:paths], offsets[1 : paths + 1]
        return Paths(nodes, ends - starts, nodes[starts], nodes[ends - 1])

    def mean_counts(self, paths: Paths) -> np.ndarray:
        running = np.concatenate([[0], np.cumsum(self.kmers.counts[paths.nodes >> 1])])
        return np.diff(running[offsets_of(paths.sizes)]) / paths.sizes

    def spell(self, paths: Paths) -> list[str]:
        """Each path's first k - 1 bases, then the last base of each of its k-mers."""
        shifts = np.arange(self.k - 3, -1, -2)
        head, middle, tail = (part[:, None] for part in self._unpack(paths.first))
        opening = np.hstack([head >> shifts, middle, tail >> shifts[:-1]]) & 3
        openings = decode(opening.astype(np.uint8).ravel())
        last_bases = "".join(
            decode((self._unpack(paths.nodes[start : start + CHUNK])[2] & 3).astype(np.uint8))
            for start in range(0, len(paths.nodes), CHUNK)
        )
        overlap = self.k - 1
        return [
            openings[i * overlap : (i + 1) * overlap] + last_bases[start:end]
            for i, (start, end) in enumerate(pairwise(offsets_of(paths.sizes).tolist()))
        ]
