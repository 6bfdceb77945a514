"""Contigs, and the exact overlaps between their ends.

A node is a contig on one strand: 2c is contig c as written and 2c + 1 its reverse complement.
So `node >> 1` is the contig, `node ^ 1` the other strand, and u -> v equals v^1 -> u^1.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from genarch.sequence.arrays import Floats, Ints
from genarch.sequence.dna import reverse_complement


class Overlap(NamedTuple):
    """The last `length` bases of node `source` are the first of node `target`."""

    source: int
    target: int
    length: int


@dataclass(frozen=True)
class Contigs:
    names: list[str]
    sequences: list[str]
    overlaps: list[Overlap]
    depths: Floats | None = None

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def lengths(self) -> Ints:
        return np.array([len(sequence) for sequence in self.sequences], np.int64)

    def oriented(self, node: int) -> str:
        sequence = self.sequences[node >> 1]
        return reverse_complement(sequence) if node & 1 else sequence


def n50(lengths: Iterable[int], genome_size: float | None = None) -> int:
    """N50, or NG50 if the genome's size is given."""
    descending = np.sort(np.fromiter(lengths, np.int64))[::-1]
    reached = descending[np.cumsum(descending) >= (genome_size or descending.sum()) / 2]
    return int(reached[0]) if len(reached) else 0
