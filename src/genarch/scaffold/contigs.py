"""Contigs, and the exact overlaps between their ends.

A node is a contig on one strand: 2c is contig c as written and 2c + 1 its reverse complement.
So `node >> 1` is the contig, `node ^ 1` the other strand, and u -> v equals v^1 -> u^1.

A de Bruijn assembler leaves overlaps of one length, k or k - 1. An overlap assembler, or any
trimming, leaves ragged ones. Both kinds can be found from the sequences alone.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from genarch.sequence.arrays import Floats, Ints
from genarch.sequence.dna import reverse_complement

OVERLAP_LENGTHS = range(14, 256)
SAMPLED_ENDS = 2000
MIN_OVERLAPPING_ENDS = 0.25
MIN_RAGGED_OVERLAP = 20
MAX_SEED_COPIES = 8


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


def _prefixes(sequences: Iterable[str], length: int) -> list[str]:
    """The first bases of every node."""
    return [
        prefix
        for sequence in sequences
        for prefix in (sequence[:length], reverse_complement(sequence[-length:]))
    ]


def overlaps_of_length(sequences: Sequence[str], length: int) -> list[Overlap]:
    """Every overlap of exactly this length, without its mirror."""
    starting_with = defaultdict(list)
    for node, prefix in enumerate(_prefixes(sequences, length)):
        if len(sequences[node >> 1]) > length and "N" not in prefix:
            starting_with[prefix].append(node)
    return [
        Overlap(mirror ^ 1, target, length)
        for prefix, targets in starting_with.items()
        for mirror in starting_with.get(reverse_complement(prefix), ())
        for target in targets
        if mirror <= target
    ]


def detect_overlaps(sequences: Sequence[str]) -> list[Overlap]:
    """Overlaps of the one length that many ends share, or failing that, of any length."""
    prefixes = _prefixes(sequences, OVERLAP_LENGTHS.stop)
    sample = prefixes[:: len(prefixes) // SAMPLED_ENDS + 1]
    endings = [reverse_complement(prefix) for prefix in sample]

    def overlapping_ends(length: int) -> int:
        starts = {prefix[:length] for prefix in prefixes if len(prefix) > length}
        return sum(ending[-length:] in starts for ending in endings)

    length = max(OVERLAP_LENGTHS, key=overlapping_ends)
    if overlapping_ends(length) < MIN_OVERLAPPING_ENDS * len(endings):
        return overlaps_of_any_length(sequences)
    return overlaps_of_length(sequences, length)


def overlaps_of_any_length(sequences: Sequence[str]) -> list[Overlap]:
    """The longest overlap of each two ends, less those that a contig between them explains."""
    prefixes = _prefixes(sequences, OVERLAP_LENGTHS.stop)
    seeded = defaultdict(list)
    for node, prefix in enumerate(prefixes):
        seeded[prefix[:MIN_RAGGED_OVERLAP]].append(node)
    seeds = {
        s: nodes for s, nodes in seeded.items() if len(nodes) <= MAX_SEED_COPIES and "N" not in s
    }
    found: list[dict[int, int]] = [{} for _ in prefixes]
    for source in range(len(prefixes)):
        ending = reverse_complement(prefixes[source ^ 1])
        for start in range(len(ending) - MIN_RAGGED_OVERLAP, 0, -1):
            for target in seeds.get(ending[start : start + MIN_RAGGED_OVERLAP], ()):
                if prefixes[target][:-1].startswith(ending[start:]):
                    found[source][target] = found[target ^ 1][source ^ 1] = len(ending) - start
    return [
        Overlap(source, target, length)
        for source, targets in enumerate(found)
        for target, length in targets.items()
        if source ^ 1 <= target
        and not any(
            found[middle].get(target) == length - first + len(sequences[middle >> 1])
            for middle, first in targets.items()
        )
    ]
