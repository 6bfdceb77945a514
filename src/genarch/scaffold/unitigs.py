"""Stringent assembly: the unitigs, or maximal non-branching paths, of the reads' de Bruijn graph.

Errors go in two steps: k-mers under the count cut-off, then unitigs far under the haploid
coverage that dead-end or run beside a much stronger path. Both arms of a heterozygous bubble
have the haploid coverage, so both stay.

Node 2i is k-mer i on its canonical strand and node 2i + 1 its reverse complement, so every edge
u -> v has the mirror v^1 -> u^1.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from genarch.jit import kernel
from genarch.scaffold.contigs import Contigs, overlaps_of_length
from genarch.scaffold.spectrum import CoverageModel, Spectrum, measure_spectrum
from genarch.sequence.arrays import Flags, Ints, offsets_of
from genarch.sequence.dna import decode, reverse_complement
from genarch.sequence.long_kmers import CountedKmers, KmerTable, count_share
from genarch.sequence.reads import Ragged

KMERS_PER_PASS = 20_000_000  # bounds the table at 0.8 GB, however many errors the reads hold
WEAK_SHARE = 0.3  # of the haploid coverage
RIVAL_RATIO = 4
CLEANING_ROUNDS = 4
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


@dataclass(frozen=True)
class Assembly:
    contigs: Contigs
    k: int
    min_count: int


def assemble(
    read_sets: Sequence[Ragged], k: int | None = None, min_count: int | None = None
) -> Assembly:
    """Unitigs, longest first, with read depths. `k` must be odd and at most 63."""
    model = CoverageModel(read_sets)
    k = k or model.choose_k()
    coverage = model.haploid_coverage(k)
    spectrum = measure_spectrum(read_sets, k)
    min_count = min_count or spectrum.cutoff(coverage)
    graph = DeBruijnGraph(_solid_kmers(read_sets, spectrum, min_count), k)
    paths = graph.unitigs()
    for _ in range(CLEANING_ROUNDS):
        errors = _find_errors(graph, paths, coverage)
        if not errors.any():
            break
        graph.remove(paths.nodes[np.repeat(errors, paths.sizes)] >> 1)
        paths = graph.unitigs()

    sequences = [min(each, reverse_complement(each)) for each in graph.spell(paths)]
    order = sorted(range(len(sequences)), key=lambda i: (-len(sequences[i]), sequences[i]))
    sequences = [sequences[i] for i in order]
    counts = graph.mean_counts(paths)
    bases_per_kmer = sum(len(reads.data) for reads in read_sets) / max(counts @ paths.sizes, 1)
    contigs = Contigs(
        names=[f"unitig{number}" for number in range(1, len(order) + 1)],
        sequences=sequences,
        overlaps=overlaps_of_length(sequences, k - 1),
        depths=counts[order] * bases_per_kmer,
    )
    return Assembly(contigs, k, min_count)


def _solid_kmers(read_sets: Sequence[Ragged], spectrum: Spectrum, min_count: int) -> CountedKmers:
    distinct = int(spectrum.histogram.sum())
    passes = 1 << (distinct // KMERS_PER_PASS).bit_length()
    parts = [
        count_share(read_sets, spectrum.k, share, passes, distinct // passes).items(min_count)
        for share in range(passes)
    ]
    return CountedKmers(*map(np.concatenate, zip(*parts, strict=True)))


def _find_errors(graph: DeBruijnGraph, paths: Paths, haploid_coverage: float) -> Flags:
    """Short, weak unitigs each of whose ends is dead or shared with a far stronger rival."""
    counts = graph.mean_counts(paths)
    degrees = graph.out_degrees()
    strength = np.zeros(len(degrees), np.float32)
    strength[paths.first] = strength[paths.last ^ 1] = counts
    forks = degrees[graph.sources] > 1
    sources, targets = graph.sources[forks], graph.targets[forks]
    strongest = np.zeros_like(strength)
    np.maximum.at(strongest, sources, strength[targets])
    rival = np.zeros_like(strength)
    np.maximum.at(rival, targets, strongest[sources])

    errors = (counts < WEAK_SHARE * haploid_coverage) & (paths.sizes <= 3 * graph.k)
    for entry in (paths.first, paths.last ^ 1):
        errors &= (degrees[entry ^ 1] == 0) | (rival[entry] >= RIVAL_RATIO * counts)
    return errors
