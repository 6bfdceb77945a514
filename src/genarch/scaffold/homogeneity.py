"""The paper's four metrics, and how well contigs were classified, for reads of known origin.

They are contig depth, contig homogeneity (the share of its reads that come from the first true
haplotype), the homogeneity of each phase group, and the difference between complementary groups.
As in the paper, only contigs of over 100 bases count.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from genarch.scaffold.contigs import Contigs
from genarch.scaffold.placement import ContigIndex, Hits
from genarch.sequence.arrays import Flags, Ints
from genarch.sequence.dna import encode
from genarch.sequence.reads import Ragged

MIN_LENGTH = 101


class Accuracy(NamedTuple):
    precision: float
    recall: float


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
        copies[node >> 1] += start <= 0 and sequences[record].startswith(
            contigs.oriented(node), -start
        )
    return copies


def accuracy(is_called: Flags, is_true: Flags, lengths: Ints) -> Accuracy:
    is_called, is_true = is_called[lengths >= MIN_LENGTH], is_true[lengths >= MIN_LENGTH]
    right = int((is_called & is_true).sum())
    return Accuracy(right / max(int(is_called.sum()), 1), right / max(int(is_true.sum()), 1))
