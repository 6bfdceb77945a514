"""Sequencing errors by mate, cycle and quality, in the manner of GemSIM.

A base draws its quality from its cycle's distribution, and is then misread at the rate seen for
that cycle and quality. Insertions and deletions start at a rate for each cycle.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from genarch.sequence.arrays import Bytes, Floats, Ints

QUALITY_LEVELS = 64
MAX_INDEL = 10
# Sparse counts are pulled towards a coarser rate, as if by this many bases.
_PRIOR_BASES = 1000
_NOMINAL_RATES = np.minimum(10 ** (-np.arange(QUALITY_LEVELS) / 10), 0.75)
_LENGTH_ODDS = 0.25 ** np.arange(MAX_INDEL)
_GEOMETRIC_LENGTHS = _LENGTH_ODDS / _LENGTH_ODDS.sum()


@dataclass(frozen=True)
class ErrorModel:
    qualities: Floats  # [mate, cycle, quality]; each cycle sums to 1
    substitutions: Floats  # [mate, cycle, quality]
    insertions: Floats  # [mate, cycle]
    deletions: Floats  # [mate, cycle]
    indel_lengths: Floats  # chances of lengths 1 to MAX_INDEL

    def stretched(self, cycles: int) -> Self:
        """The same course from first to last cycle, over another read length."""
        at = np.linspace(0, self.qualities.shape[1] - 1, cycles).round().astype(int)
        by_cycle = (self.qualities, self.substitutions, self.insertions, self.deletions)
        qualities, substitutions, insertions, deletions = (rates[:, at] for rates in by_cycle)
        return type(self)(qualities, substitutions, insertions, deletions, self.indel_lengths)


def illumina_errors(cycles: int = 150) -> ErrorModel:
    """About 0.3% substitutions, more towards the end of a read and in the second mate."""
    decay = np.linspace(0, 1, cycles) ** 2 * np.array([[1.0], [1.5]])
    qualities = np.zeros((2, cycles, QUALITY_LEVELS))
    qualities[..., 11] = 0.01 + 0.045 * decay
    qualities[..., 25] = 0.03 + 0.08 * decay
    qualities[..., 37] = 1 - qualities.sum(axis=2)
    substitutions = np.broadcast_to(_NOMINAL_RATES, qualities.shape)
    indels = 1e-5 * (1 + decay)
    return ErrorModel(qualities, substitutions, indels, 2 * indels, _GEOMETRIC_LENGTHS)


class Difference(NamedTuple):
    site: tuple[int, int]  # reference sequence and position
    cycle: int
    inserted: int  # 0 for a substitution, negative for a deletion


class ObservedRead(NamedTuple):
    mate: int
    qualities: Bytes  # in the order sequenced
    span: tuple[int, int, int]  # reference sequence, start and end
    differences: list[Difference]


def learn_errors(reads: Sequence[ObservedRead]) -> ErrorModel:
    """Differences that many reads share at one site are the sample's variants, not errors."""
    cycles = max(len(read.qualities) for read in reads)
    seen, misread = np.zeros((2, 2, cycles, QUALITY_LEVELS))
    inserted, deleted = np.zeros((2, 2, cycles))
    lengths = _GEOMETRIC_LENGTHS.copy()
    variants = _variant_sites(reads)
    for mate, qualities, _, differences in reads:
        levels = np.minimum(qualities, QUALITY_LEVELS - 1)
        seen[mate, np.arange(len(levels)), levels] += 1
        for site, cycle, size in differences:
            if site in variants:
                continue
            if size == 0:
                misread[mate, cycle, levels[cycle]] += 1
            else:
                (inserted if size > 0 else deleted)[mate, cycle] += 1
                lengths[min(abs(size), MAX_INDEL) - 1] += 1
    bases = seen.sum(axis=2)
    by_quality = _shrunk(misread.sum(axis=(0, 1)), seen.sum(axis=(0, 1)), _NOMINAL_RATES)
    overall_qualities = seen.sum(axis=(0, 1)) / seen.sum()
    return ErrorModel(
        qualities=(seen + overall_qualities) / (bases[..., None] + 1),
        substitutions=_shrunk(misread, seen, by_quality),
        insertions=_shrunk(inserted, bases, inserted.sum() / bases.sum()),
        deletions=_shrunk(deleted, bases, deleted.sum() / bases.sum()),
        indel_lengths=lengths / lengths.sum(),
    )


def _shrunk(events: Floats, trials: Floats, prior: Floats | float) -> Floats:
    return (events + _PRIOR_BASES * prior) / (trials + _PRIOR_BASES)


def _variant_sites(reads: Sequence[ObservedRead]) -> set[tuple[int, int]]:
    counts = Counter(difference.site for read in reads for difference in read.differences)
    starts = _sorted_sites((read.span[0], read.span[1]) for read in reads)
    ends = _sorted_sites((read.span[0], read.span[2]) for read in reads)
    sites = sorted(site for site, count in counts.items() if count >= 3)
    keys = _sorted_sites(sites)
    depths = np.searchsorted(starts, keys, "right") - np.searchsorted(ends, keys, "right")
    return {site for site, depth in zip(sites, depths, strict=True) if counts[site] >= 0.2 * depth}


def _sorted_sites(sites: Iterable[tuple[int, int]]) -> Ints:
    return np.sort(np.array([sequence << 32 | at for sequence, at in sites], dtype=np.int64))
