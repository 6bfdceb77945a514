"""The paper's four metrics, and how well contigs were classified, for reads of known origin.

They are contig depth, contig homogeneity (the share of its reads that come from the first true
haplotype), the homogeneity of each phase group, and the difference between complementary groups.
As in the paper, only contigs of over 100 bases count.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from genarch.dna import encode
from genarch.reads import Ragged
from genarch.scaffold.arrays import Flags, Floats, Ints
from genarch.scaffold.contigs import Contigs
from genarch.scaffold.placement import ContigIndex, Hits

MIN_LENGTH = 101


class PhaseGroup(NamedTuple):
    scaffold: str
    bubbles: int
    homogeneity1: float
    homogeneity2: float

    @property
    def heterogeneity(self) -> float:
        return abs(self.homogeneity1 - self.homogeneity2)


class Accuracy(NamedTuple):
    precision: float
    recall: float


@dataclass(frozen=True)
class ReadOrigins:
    """For each contig, its reads from the first true haplotype, and all its reads."""

    from_first: Floats
    reads: Floats

    @classmethod
    def count(cls, placed: Sequence[tuple[Hits, Flags]], contigs: int) -> "ReadOrigins":
        """Each library's hits come with a flag for each pair: is it from the first haplotype?"""
        from_first, reads = np.zeros((2, contigs))
        for hits, is_first in placed:
            from_first += np.bincount(hits.node >> 1, is_first[hits.read >> 1], contigs)
            reads += np.bincount(hits.node >> 1, minlength=contigs)
        return cls(from_first, reads)

    def homogeneity(self, contigs: Sequence[int]) -> float:
        reads = self.reads[list(contigs)].sum()
        return float(self.from_first[list(contigs)].sum() / reads) if reads else float("nan")


def true_copies(contigs: Contigs, sequences: Sequence[str]) -> Ints:
    """How many times each contig occurs, exactly, in the true haplotypes."""
    hits = ContigIndex(contigs).place(Ragged.of([encode(sequence) for sequence in sequences]))
    copies = np.zeros(len(contigs), np.int64)
    for record, node, start, _ in hits.rows().tolist():
        copies[node >> 1] += start <= 0 and sequences[record].startswith(
            contigs.oriented(node), -start
        )
    return copies


def accuracy(is_called: Flags, is_true: Flags, lengths: Ints) -> Accuracy:
    is_called, is_true = is_called[lengths >= MIN_LENGTH], is_true[lengths >= MIN_LENGTH]
    right = int((is_called & is_true).sum())
    return Accuracy(right / max(int(is_called.sum()), 1), right / max(int(is_true.sum()), 1))
