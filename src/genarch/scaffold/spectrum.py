"""Choose k and the count cut-off from the k-mer spectrum of the reads.

The spectrum has errors near count 1, heterozygous k-mers at the haploid coverage c, and
homozygous ones at 2c. A longer k resolves more repeats but lowers c, and a haplotype breaks
wherever a k-mer's Poisson count falls under the cut-off. We take the longest k with few breaks.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import exp, lgamma, log

import numpy as np

from genarch.sequence.arrays import Ints
from genarch.sequence.long_kmers import MAX_K, MIN_K, count_share
from genarch.sequence.reads import Ragged

PROBE_K = 31  # short enough to leave a homozygous peak in a very heterozygous genome
MAX_COUNT = 10_000
SAMPLED_BASES = 8_000_000
MIN_HOMOZYGOUS_SHARE = 0.07
# The share of heterozygous k-mers that may be lost. Up to SHORT_K, repeats cost more than breaks.
MAX_LOSS, MAX_LOSS_AT_SHORT_K, SHORT_K = 1e-5, 1.5e-3, 51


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
        """The lowest count past the error peak; 1 if there is none, or no peak after it."""
        mass = self.occurrences
        rising = np.flatnonzero(mass[2:] > mass[1:-1]) + 1
        error_share = mass[: rising[0]].sum() / mass.sum() if len(rising) else 0
        return int(rising[0]) if 0.001 < error_share < 0.8 else 1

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

    def cutoff(self, haploid_coverage: float) -> int:
        """The highest count, up to the valley, that loses next to no true k-mers."""
        cutoff = min(2, self.valley)
        while cutoff < self.valley and _poisson_below(cutoff + 1, haploid_coverage) < MAX_LOSS:
            cutoff += 1
        return cutoff


def measure_spectrum(read_sets: Sequence[Ragged], k: int) -> Spectrum:
    """Count a sample of the k-mers, chosen by hash, and scale it up."""
    shares = 1 << min((sum(len(r.data) for r in read_sets) // SAMPLED_BASES).bit_length(), 10)
    counts = count_share(read_sets, k, 0, shares).items().counts
    return Spectrum(k, np.bincount(np.minimum(counts, MAX_COUNT), minlength=3) * shares)


class CoverageModel:
    """Predicts the haploid coverage at any k from the spectrum at a short one."""

    def __init__(self, read_sets: Sequence[Ragged]) -> None:
        lengths = np.concatenate([reads.lengths for reads in read_sets])
        self._reads_of_length = np.bincount(lengths, minlength=1)
        mean_length = lengths.sum() / max(np.count_nonzero(lengths), 1)
        k = int(np.clip(0.6 * mean_length, MIN_K, PROBE_K)) | 1
        self._probe = measure_spectrum(read_sets, k)
        mass = self._probe.occurrences
        self._error_free_share = mass[self._probe.valley :].sum() / max(mass.sum(), 1)
        self._per_kmer = self._probe.haploid_coverage() / max(self._kmers_in_reads(k), 1)

    def _kmers_in_reads(self, k: int) -> int:
        kmers_in_read = np.maximum(np.arange(len(self._reads_of_length)) - k + 1, 0)
        return int(kmers_in_read @ self._reads_of_length)

    def haploid_coverage(self, k: int) -> float:
        survival = self._error_free_share ** max(k / self._probe.k - 1, 0)
        return float(self._per_kmer * self._kmers_in_reads(k) * survival)

    def choose_k(self) -> int:
        for k in range(MAX_K, self._probe.k, -2):
            loss = _poisson_below(min(2, self._probe.valley), self.haploid_coverage(k))
            if loss < (MAX_LOSS if k > SHORT_K else MAX_LOSS_AT_SHORT_K):
                return k
        return self._probe.k


def main_peak(values: np.ndarray, weights: np.ndarray) -> float:
    """The centre of the heaviest peak among positive values, on a log scale."""
    logs = np.log(values)
    grid = np.arange(logs.min(), logs.max() + 0.05, 0.05)
    density = [weights[abs(logs - centre) < 0.2].sum() for centre in grid]
    near = abs(logs - grid[np.argmax(density)]) < 0.35
    return float(np.average(values[near], weights=weights[near]))


def _poisson_below(count: int, mean: float) -> float:
    return sum(exp(n * log(mean) - mean - lgamma(n + 1)) for n in range(count)) if mean else 1.0
