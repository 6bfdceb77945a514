"""Measure scaffolded sequences against the two haplotypes that the reads came from.

Everything rests on 31-mers. One that occurs once in one true haplotype and never in the other
tells the haplotype; one that occurs once in a haplotype tells the place in it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from genarch.scaffold.contigs import n50
from genarch.sequence.arrays import Ints, distinct
from genarch.sequence.dna import encode
from genarch.sequence.kmers import canonical_kmers, forward_kmers
from genarch.sequence.seeds import SeedTable

K = 31
MAX_SHIFT = 1000  # a larger jump in place is a misjoin, as in QUAST
MIN_RUN = 200  # k-mers; a shorter run from elsewhere is a local error


class Phased(NamedTuple):
    """One haplotype of a scaffold, with the start and end of each phase block."""

    sequence: str
    blocks: list[tuple[int, int]]


@dataclass(frozen=True)
class SequenceMetrics:
    scaffolds: int
    ng50: int
    phase_block_ng50: int
    completeness: float  # true 31-mers that the two outputs hold
    correctness: float  # 31-mers of the two outputs that are true
    switches: int
    phased_steps: int  # neighbouring heterozygous sites within one phase block
    misjoins: int
    gap_bases: int


class TrueHaplotype:
    def __init__(self, sequences: Sequence[str]) -> None:
        self.size = sum(map(len, sequences))
        # The spacer makes any step from one record to another a jump.
        codes = encode(("N" * 3 * MAX_SHIFT).join(sequences))
        canonical = canonical_kmers(codes, K)
        self._is_forward = canonical == forward_kmers(codes, K)
        self.kmers, self._table = distinct(canonical), SeedTable.of(canonical)

    def locate(self, kmers: Ints, is_forward: np.ndarray) -> tuple[Ints, Ints]:
        """Each k-mer's copies, up to 2, and its diagonal, which a match on either strand keeps."""
        starts, copies = self._table.find(kmers, enough=2)
        places = np.where(self._is_forward[starts] == is_forward, starts, -starts - (1 << 40))
        return copies, places - np.arange(len(kmers))


def measure_sequences(
    scaffolds: Sequence[Sequence[Phased]], truth: Sequence[TrueHaplotype]
) -> SequenceMetrics:
    found, switches, steps, misjoins = [np.empty(0, np.int64)], 0, 0, 0
    for scaffold in scaffolds:
        jumps = []
        for haplotype in scaffold:
            codes = encode(haplotype.sequence)
            kmers = canonical_kmers(codes, K)
            located = [each.locate(kmers, kmers == forward_kmers(codes, K)) for each in truth]
            found.append(kmers)
            jumps.append(_count_misjoins(located))
            changes = _phase_changes(haplotype, located[0][0], located[1][0])
            switches, steps = switches + sum(changes), steps + len(changes)
        misjoins += max(jumps)
    assembled = distinct(np.concatenate(found))
    true = distinct(np.concatenate([each.kmers for each in truth]))
    shared = len(np.intersect1d(assembled, true, assume_unique=True))
    size = sum(each.size for each in truth) / 2
    firsts = [scaffold[0] for scaffold in scaffolds]
    return SequenceMetrics(
        scaffolds=len(scaffolds),
        ng50=n50((len(each.sequence) for each in firsts), size),
        phase_block_ng50=n50((b - a for each in firsts for a, b in each.blocks), size),
        completeness=shared / max(len(true), 1),
        correctness=shared / max(len(assembled), 1),
        switches=switches,
        phased_steps=steps,
        misjoins=misjoins,
        gap_bases=sum(each.sequence.count("N") for each in firsts),
    )


def _phase_changes(haplotype: Phased, in_first: Ints, in_second: Ints) -> list[bool]:
    """For neighbouring sites in a block, whether they come from different true haplotypes.

    A site is an unbroken run of k-mers that tell the same haplotype.
    """
    origin = np.where(in_first + in_second == 1, 1 + in_second, 0)
    # A run's last k-mer starts on its last variant.
    sites = np.flatnonzero((origin > 0) & (np.diff(origin, append=0) != 0))
    changes: list[bool] = []
    for block in haplotype.blocks:
        first, stop = np.searchsorted(sites, block)
        changes += (np.diff(origin[sites[first:stop]]) != 0).tolist()
    return changes


def _count_misjoins(located: Sequence[tuple[Ints, Ints]]) -> int:
    """Jumps that neither true haplotype explains, between k-mers that each holds once."""
    is_marker = np.logical_and.reduce([copies == 1 for copies, _ in located])
    diagonals = np.column_stack([diagonal[is_marker] for _, diagonal in located])

    def jumps(rows: Ints) -> np.ndarray:
        return abs(np.diff(rows, axis=0)).min(axis=1) > MAX_SHIFT

    if not len(diagonals):
        return 0
    run = np.concatenate([[0], np.cumsum(jumps(diagonals))])
    return int(jumps(diagonals[np.bincount(run)[run] >= MIN_RUN]).sum())
