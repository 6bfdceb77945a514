"""A locus's 25-mers as a bit table, and the share of a read that they cover.

The share is taken over the 25-mers at every eighth base, so one difference lowers it by about 0.2
in a read of 150. An Alu or LINE elsewhere in the genome may get one mate of a pair to 0.5, but
seldom both, and seldom one to 0.8. A read that only starts well may end in its adapter, and is
measured again without that.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from genarch.formats.tally import SHORTEST_READ
from genarch.jit import kernel
from genarch.panel.index import Panel
from genarch.recruit.cleaning import cut_to_inserts
from genarch.sequence.arrays import Bytes, Flags, Indices
from genarch.sequence.dna import Codes
from genarch.sequence.hashing import MIX
from genarch.sequence.kmers import INVALID, Kmers, forward_kmers, reverse_kmers
from genarch.sequence.reads import Ragged, Reads

K = SHORTEST_READ
_MEAN_SHARE_OF_PAIR = 0.5
_SHARE_OF_ONE_MATE = 0.8
_SHARE_OF_SINGLE_READ = 0.65
_STEP = 8
_BITS_PER_KMER = 16
_FIRST_SAMPLES = 2  # a read starts well if these all hit


@dataclass(frozen=True)
class Bait:
    bits: Bytes

    @classmethod
    def of(cls, kmers: Kmers) -> Self:
        """`kmers` must hold both strands."""
        bits = np.zeros(1 << (len(kmers) * _BITS_PER_KMER // 8).bit_length(), dtype=np.uint8)
        _set_bits(kmers, bits)
        return cls(bits)

    @classmethod
    def union(cls, baits: Sequence[Self]) -> Self:
        """Takes every read that one of the baits takes."""
        size = max(len(bait.bits) for bait in baits)
        return cls(np.bitwise_or.reduce([np.tile(b.bits, size // len(b.bits)) for b in baits]))

    def takes(self, reads: Reads) -> Flags:
        shares, starts_well = self._measure(reads.bases)
        is_taken = _are_enough(shares, reads.bases)
        if len(doubtful := np.flatnonzero((starts_well[0::2] | starts_well[1::2]) & ~is_taken)):
            inserts = cut_to_inserts(reads.take(doubtful)).bases
            is_taken[doubtful] = _are_enough(self._measure(inserts)[0], inserts)
        return is_taken

    def may_take(self, mates: Ragged) -> Flags:
        """True of at least one mate of every fragment that the bait takes."""
        shares, starts_well = self._measure(mates)
        return (shares >= _MEAN_SHARE_OF_PAIR) | starts_well

    def needs_mate(self, mates: Ragged) -> Flags:
        """The same, but for fragments shorter than their reads, whose mates lie together."""
        return self._measure(mates)[0] >= _MEAN_SHARE_OF_PAIR

    def _measure(self, bases: Ragged) -> tuple[NDArray[np.float32], Flags]:
        shares, starts_well = np.empty(len(bases), np.float32), np.empty(len(bases), np.bool_)
        _measure_shares(bases.data, bases.offsets, self.bits, shares, starts_well)
        return shares, starts_well


def _are_enough(shares: NDArray[np.float32], bases: Ragged) -> Flags:
    first, second, lengths = shares[0::2], shares[1::2], bases.lengths
    is_paired = np.minimum(lengths[0::2], lengths[1::2]) >= K
    enough_alone = np.where(is_paired, _SHARE_OF_ONE_MATE, _SHARE_OF_SINGLE_READ)
    return (first + second >= 2 * _MEAN_SHARE_OF_PAIR) | (np.maximum(first, second) >= enough_alone)


def panel_kmers(panel: Panel, haplotypes: Sequence[int]) -> Kmers:
    """Both strands' k-mers of just these haplotypes or paralogs, with repeats."""
    stretches = panel.stretches
    is_used = np.zeros(len(stretches.starts) + 1, dtype=np.bool_)  # the last stands for none
    for haplotype in haplotypes:
        is_used[stretches.path_stretches[stretches.steps(haplotype)]] = True
    forward, reverse = forward_kmers(stretches.text, K), reverse_kmers(stretches.text, K)
    wanted = is_used[stretches.stretch_at[: len(forward)]] & (forward != INVALID)
    return np.concatenate([forward[wanted], reverse[wanted]])


def read_kmers(sequences: Ragged) -> Kmers:
    """Both strands' k-mers, with repeats."""
    codes = sequences.separated()
    kmers = np.append(forward_kmers(codes, K), reverse_kmers(codes, K))
    return kmers[kmers != INVALID]


@kernel
def _set_bits(kmers: Kmers, bits: Bytes) -> None:
    """Two bits of one byte, so that a look-up touches memory once."""
    for kmer in kmers:
        mixed = kmer * MIX
        bits[mixed >> 24 & len(bits) - 1] |= 1 << (mixed >> 61 & 7) | 1 << (mixed >> 58 & 7)


@kernel
def _measure_shares(
    bases: Codes, offsets: Indices, bits: Bytes, shares: np.ndarray, starts_well: Flags
) -> None:
    """Every read of a genome comes through here, so it rolls its k-mers by a plainer step.

    An unknown base reads as A, which at worst is one more mismatch.
    """
    for row in range(len(shares)):
        read = bases[offsets[row] : offsets[row + 1]]
        samples = (len(read) - K) // _STEP + 1
        kmer = hits = first_hits = 0
        for i in range(min(K - _STEP, len(read))):
            kmer = kmer << 2 | read[i] & 3
        for sample in range(samples):
            step = read[K - _STEP + sample * _STEP :]
            for i in range(_STEP):
                kmer = kmer << 2 | step[i] & 3
            mixed = (kmer & (1 << 2 * K) - 1) * MIX
            byte = bits[mixed >> 24 & len(bits) - 1]
            hits += byte >> (mixed >> 61 & 7) & byte >> (mixed >> 58 & 7) & 1
            first_hits = hits if sample < _FIRST_SAMPLES else first_hits
        shares[row] = hits / max(samples, 1)
        starts_well[row] = first_hits == _FIRST_SAMPLES
