"""Stringent assembly: the unitigs of the reads' de Bruijn graph.

Errors go in two steps: k-mers under the count cut-off, then unitigs far under the haploid
coverage that dead-end or run beside a much stronger path. Both arms of a heterozygous bubble
have the haploid coverage, so both stay.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from genarch.scaffold.contigs import Contigs, overlaps_of_length
from genarch.scaffold.debruijn import DeBruijnGraph, Paths
from genarch.scaffold.spectrum import CoverageModel, Spectrum, measure_spectrum
from genarch.sequence.arrays import Flags
from genarch.sequence.dna import reverse_complement
from genarch.sequence.long_kmers import CountedKmers, count_share
from genarch.sequence.reads import Ragged

KMERS_PER_PASS = 20_000_000  # bounds the table at 0.8 GB, however many errors the reads hold
WEAK_SHARE = 0.3  # of the haploid coverage
RIVAL_RATIO = 4
CLEANING_ROUNDS = 4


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
