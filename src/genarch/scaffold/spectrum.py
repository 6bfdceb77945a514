"""Choose k and the count cut-off from the k-mer spectrum of the reads.

The spectrum has errors near count 1, heterozygous k-mers at the haploid coverage c, and
homozygous ones at 2c. A longer k resolves more repeats but lowers c, and a haplotype breaks
wherever a k-mer's Poisson count falls under the cut-off. We take the longest k with few breaks.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import exp, lgamma, log

import numpy as np

from genarch.reads import Ragged
from genarch.scaffold.arrays import Ints
from genarch.scaffold.kmer_table import MAX_K, count_share

PROBE_K = 31
MIN_K = 15
MAX_COUNT = 10_000
SAMPLED_BASES = 8_000_000
MAX_LOSS = 1e-5  # the share of heterozygous k-mers that may fall under the cut-off
MIN_HOMOZYGOUS_SHARE = 0.07


@dataclass(frozen=True)
class Spectrum:
    """`histogram[n]` estimates how many distinct k-mers occur n times."""

    k: int
    histogram: Ints

    @property
    def occurrences(self) -> Ints:
        return self.histogram * np.arange(len(self.histogram))

    @property
    def valley(self) -> int:
        """The lowest count past the error peak; 1 if the two peaks can't be told apart."""
        mass = self.occurrences
        rising = np.flatnonzero(mass[2:] > mass[1:-1]) + 1
        is_clear = len(rising) and mass[rising[0] :].sum() > 0.2 * mass.sum()
        return int(rising[0]) if is_clear else 1

    @property
    def true_share(self) -> float:
        """The share of k-mer occurrences that hold no error."""
        return float(self.occurrences[self.valley :].sum() / max(self.occurrences.sum(), 1))

    @property
    def haploid_coverage(self) -> float:
        """The main peak if another stands at twice its count, and otherwise half of it."""
        counts = np.arange(self.valley, len(self.histogram))
        kmers = self.histogram[self.valley :]
        if not kmers.any():
            return 0.0
        peak = main_peak(counts, kmers)
        at_peak = kmers[abs(counts / peak - 1) < 0.4].sum()
        at_double = kmers[abs(counts / peak - 2.1) < 0.3].sum()
        return peak if at_double > MIN_HOMOZYGOUS_SHARE * at_peak else peak / 2

    @property
    def cutoff(self) -> int:
        """The highest count, up to the valley, that loses next to no true k-mers."""
        cutoff, coverage = min(2, self.valley), self.haploid_coverage
        while cutoff < self.valley and _poisson_below(cutoff + 1, coverage) < MAX_LOSS:
            cutoff += 1
        return cutoff


def main_peak(values: np.ndarray, weights: np.ndarray) -> float:
    """The centre of the heaviest peak among positive values, on a log scale."""
    logs = np.log(values)
    grid = np.arange(logs.min(), logs.max() + 0.05, 0.05)
    density = [weights[abs(logs - centre) < 0.2].sum() for centre in grid]
    near = abs(logs - grid[np.argmax(density)]) < 0.35
    return float(np.average(values[near], weights=weights[near]))


def _poisson_below(count: int, mean: float) -> float:
    return sum(exp(n * log(mean) - mean - lgamma(n + 1)) for n in range(count)) if mean else 1.0


def measure_spectrum(read_sets: Sequence[Ragged], k: int) -> Spectrum:
    """Count a sample of the k-mers, chosen by hash, and scale it up."""
    shares = 1 << min((sum(len(r.data) for r in read_sets) // SAMPLED_BASES).bit_length(), 10)
    counts = count_share(read_sets, k, 0, shares).items().counts
    return Spectrum(k, np.bincount(np.minimum(counts, MAX_COUNT), minlength=3) * shares)


def choose_k(read_sets: Sequence[Ragged]) -> int:
    reads_of_length = np.bincount(np.concatenate([reads.lengths for reads in read_sets]), None, 1)
    lengths = np.arange(len(reads_of_length))

    def kmers_in_reads(k: int) -> int:
        return int(np.maximum(lengths - k + 1, 0) @ reads_of_length)

    mean_length = kmers_in_reads(1) / max(reads_of_length.sum(), 1)
    probe_k = int(np.clip(0.6 * mean_length, MIN_K, PROBE_K)) | 1
    probe = measure_spectrum(read_sets, probe_k)
    per_kmer = probe.haploid_coverage / max(kmers_in_reads(probe_k), 1)
    for k in range(MAX_K, probe_k, -2):
        coverage = per_kmer * kmers_in_reads(k) * probe.true_share ** (k / probe_k - 1)
        if _poisson_below(min(2, probe.valley), coverage) < MAX_LOSS:
            return k
    return probe_k
