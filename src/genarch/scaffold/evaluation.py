"""Measure scaffolds and contigs against the two haplotypes that the reads came from.

Sequences are measured by 31-mers. One that occurs once in one true haplotype and never in the
other tells the haplotype; one that occurs once in a haplotype tells the place in it.

The paper's four metrics need reads of known origin. They are contig depth, contig homogeneity (the
share of its reads that come from the first true haplotype), the homogeneity of each phase group,
and the difference between complementary groups.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from genarch.scaffold.contigs import Contigs, n50
from genarch.scaffold.placement import ContigIndex, Hits
from genarch.sequence.arrays import Flags, Ints, distinct
from genarch.sequence.dna import encode
from genarch.sequence.kmers import canonical_kmers, forward_kmers
from genarch.sequence.reads import Ragged
from genarch.sequence.seeds import SeedTable

K = 31
MAX_SHIFT = 1000  # a larger jump in place is a misjoin, as in QUAST
MIN_RUN = 200  # k-mers; a shorter run from elsewhere is a local error
MIN_LENGTH = 101  # as in the paper, only contigs of over 100 bases count


class Phased(NamedTuple):
    """One haplotype of a scaffold, with the start and end of each phase block."""

    sequence: str
    blocks: list[tuple[int, int]]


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
) -> dict[str, float]:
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
    return {
        "scaffolds": len(scaffolds),
        "ng50": n50((len(each.sequence) for each in firsts), size),
        "phase_block_ng50": n50((b - a for each in firsts for a, b in each.blocks), size),
        "completeness": shared / max(len(true), 1),  # true 31-mers that the two outputs hold
        "correctness": shared / max(len(assembled), 1),  # 31-mers of the outputs that are true
        "switches": switches,
        "phased_steps": steps,  # neighbouring heterozygous sites within one phase block
        "misjoins": misjoins,
        "gap_bases": sum(each.sequence.count("N") for each in firsts),
    }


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


def read_origins(placed: Sequence[tuple[Hits, Ints]], contigs: int) -> Ints:
    """[contig, haplotype] counts of reads. Hits come with each pair's haplotype, or -1."""
    counts = np.zeros(2 * contigs, np.int64)
    for hits, haplotypes in placed:
        haplotype = haplotypes[hits.read >> 1]
        cells = (hits.node >> 1) * 2 + haplotype
        counts += np.bincount(cells[haplotype >= 0], minlength=2 * contigs)
    return counts.reshape(-1, 2)


def homogeneity(origins: Ints) -> float | None:
    """The first haplotype's share of the reads in these rows of `read_origins`."""
    return float(origins[..., 0].sum() / origins.sum()) if origins.any() else None


def true_copies(contigs: Contigs, sequences: Sequence[str]) -> Ints:
    """How many times each contig occurs, exactly, in the true haplotypes."""
    hits = ContigIndex(contigs).place(Ragged.of([encode(sequence) for sequence in sequences]))
    copies = np.zeros(len(contigs), np.int64)
    for record, node, start, _ in hits.rows().tolist():
        if start <= 0 and sequences[record].startswith(contigs.oriented(node), -start):
            copies[node >> 1] += 1
    return copies


def accuracy(is_called: Flags, is_true: Flags, lengths: Ints) -> tuple[float, float]:
    """The precision and the recall."""
    is_called, is_true = is_called[lengths >= MIN_LENGTH], is_true[lengths >= MIN_LENGTH]
    right = int((is_called & is_true).sum())
    return right / max(int(is_called.sum()), 1), right / max(int(is_true.sum()), 1)
