"""How well the drafts' k-mers agree with the reads', which prices a change in microseconds.

A k-mer that the drafts hold m times should be read about m * depth times. Its cost is the negative
binomial surprise of its count, in nats, divided by k because one base lies in k of them. Too many
reads cost less than too few: they may come from elsewhere in the genome.
"""

from collections.abc import Sequence

import numpy as np

from genarch.jit import kernel
from genarch.reconstruct.edits import Edit, clusters
from genarch.sequence.arrays import Floats, Indices
from genarch.sequence.dna import UNKNOWN, Codes
from genarch.sequence.hashing import kmer_hashes
from genarch.sequence.kmers import INVALID
from genarch.sequence.reads import Ragged
from genarch.sequence.seeds import SeedTable

UNSEEN = 0  # stands for every k-mer that fewer than two reads hold
_SHORTEST_K, _LONGEST_K = 21, 51
_MAX_COPIES = 24
_STRAY_DEPTH = 0.03  # of one copy, from sequencing errors
_EXCESS_NATS = 4  # beyond this, the cost of too many reads grows only as a logarithm
_LEAST_VARIATION = 0.1
_SAMPLING_STEP = 6
_SEPARATOR = bytes([UNKNOWN])


class KmerCounts:
    """K-mers are known by their number, and `copies` follows the drafts and the paralogs."""

    def __init__(
        self,
        mates: Ragged,
        drafts: Sequence[Codes],
        variation: float,
        paralogs: Sequence[tuple[Codes, float]] = (),
    ) -> None:
        typical_length = int(np.median(mates.lengths[mates.lengths > 0]))
        self.k = min(max(typical_length // 3, _SHORTEST_K), _LONGEST_K)
        hashes = kmer_hashes(mates.separated(), self.k)
        distinct, counts = np.unique(hashes[hashes != INVALID], return_counts=True)
        self._table = SeedTable.of(np.append(INVALID, distinct[counts > 1]))
        self.counts = np.append(0, counts[counts > 1])
        self._sampled = self._looked_up(hashes[::_SAMPLING_STEP].copy())
        self._fragment_ends = (mates.offsets + np.arange(len(mates.offsets)))[2::2]
        elsewhere = np.zeros(len(self.counts))
        for codes, copies in paralogs:
            np.add.at(elsewhere, self.numbers(codes), copies)
        elsewhere[UNSEEN] = 0
        self.elsewhere = elsewhere.round().astype(np.int64)
        self.follow(drafts)
        self.depth = self._depth_of_one_copy()
        self._costs = _cost_table(self.depth, np.hypot(variation, _LEAST_VARIATION)) / self.k
        self._rows = np.minimum(self.counts, len(self._costs) - 1)

    def follow(self, drafts: Sequence[Codes]) -> None:
        self.on_drafts = [self.numbers(codes) for codes in drafts]
        self.copies = np.bincount(np.concatenate(self.on_drafts), minlength=len(self.counts))
        self.copies += self.elsewhere

    def numbers(self, codes: Codes) -> Indices:
        return self._looked_up(kmer_hashes(codes, self.k))

    def in_fragments(self, is_wanted: np.ndarray) -> tuple[Indices, Indices]:
        """(fragment, k-mer) for a sample of the places where the reads hold these k-mers."""
        rows = np.flatnonzero(is_wanted[self._sampled])
        fragments = np.searchsorted(self._fragment_ends, rows * _SAMPLING_STEP, "right")
        return fragments, self._sampled[rows]

    def step_gains(self, step: int) -> Floats:
        """For each k-mer, what is gained if the drafts hold `step` more of it."""
        return self._gains(np.arange(len(self.copies)), step)

    def exchange_gains(self, old: Indices, new: Indices, spans: Indices) -> Floats:
        """For each row (a, b, c, d) of `spans` by itself, the gain of new[c:d] for old[a:b]."""
        gains = np.empty(len(spans))
        _exchange_gains(old, new, spans, self._rows, self.copies, self._costs, gains)
        return gains

    def exchanged(self, edits: Sequence[Edit], drafts: Sequence[Codes]) -> tuple[Indices, Indices]:
        """The k-mers around the edits, before and after."""
        old, new = [], []
        for cluster in clusters(edits, self.k):
            codes = drafts[cluster[0].copy]
            copied = max(cluster[0].start - self.k + 1, 0)
            end = cluster[-1].end + self.k - 1
            old += [codes[copied:end].tobytes(), _SEPARATOR]
            for edit in cluster:
                new += [codes[copied : edit.start].tobytes(), edit.inserted]
                copied = edit.end
            new += [codes[copied:end].tobytes(), _SEPARATOR]
        before, after = (np.frombuffer(bytearray().join(part), np.uint8) for part in (old, new))
        return self.numbers(before), self.numbers(after)

    def gain(self, old: Indices, new: Indices) -> float:
        return float(self.exchange_gains(old, new, np.array([[0, len(old), 0, len(new)]]))[0])

    def loss(self, kmers: Indices) -> float:
        """How much likelier these k-mers' counts are with one copy fewer of each, in nats.

        Too few of one that a paralog also has show nothing: the loss may be the paralog's.
        """
        gains = self._gains(kmers, -1)
        return float(np.where(self.elsewhere[kmers] > 0, gains.clip(max=0), gains).sum())

    def exchange(self, old: Indices, new: Indices) -> None:
        np.subtract.at(self.copies, old, 1)
        np.add.at(self.copies, new, 1)

    def _gains(self, kmers: Indices, step: int) -> Floats:
        rows, copies = self._rows[kmers], self.copies[kmers]
        now, then = (self._costs[rows, m.clip(0, _MAX_COPIES)] for m in (copies, copies + step))
        return np.where(kmers == UNSEEN, -step * self._costs[0, 1], now - then)

    def _looked_up(self, hashes: Indices) -> Indices:
        return np.maximum(self._table.find(hashes)[0], UNSEEN)

    def _depth_of_one_copy(self) -> float:
        """From the k-mers outside repeats, whose number of copies is the least in doubt."""
        held = np.flatnonzero((self.copies[1:] > 0) & (self.copies[1:] <= len(self.on_drafts))) + 1
        if not len(held):
            return 1.0
        depths = self.counts[held] / self.copies[held]
        typical = np.quantile(depths, 0.5, method="lower")
        return float(depths[np.abs(depths / typical - 1) < 0.6].mean())


def _cost_table(depth: float, variation: float) -> Floats:
    """[count, copies]."""
    counts = np.arange(round(depth * _MAX_COPIES) + 1)[:, None]
    means = depth * np.maximum(np.arange(_MAX_COPIES + 1), _STRAY_DEPTH)
    size = variation**-2
    nats = counts * np.log(np.maximum(counts, 1) / means)
    nats -= (counts + size) * np.log((counts + size) / (means + size))
    return np.where(counts > means, _EXCESS_NATS * np.log1p(nats / _EXCESS_NATS), nats)


@kernel
def _exchange_gains(
    old: Indices,
    new: Indices,
    spans: Indices,
    rows: Indices,
    copies: Indices,
    costs: Floats,
    gains: Floats,
) -> None:
    for span in range(len(spans)):
        removed, added = old[spans[span, 0] : spans[span, 1]], new[spans[span, 2] : spans[span, 3]]
        gains[span] = _shift(added, 1, rows, copies, costs)
        gains[span] += _shift(removed, -1, rows, copies, costs)
        for number in removed:
            copies[number] += 1
        for number in added:
            copies[number] -= 1


@kernel
def _shift(numbers: Indices, step: int, rows: Indices, copies: Indices, costs: Floats) -> float:
    """Adds `step` to the copies of each k-mer, and returns the gain."""
    gain = 0.0
    for number in numbers:
        now, then = min(copies[number], _MAX_COPIES), min(copies[number] + step, _MAX_COPIES)
        if number == UNSEEN:
            gain -= step * costs[0, 1]
        else:
            gain += costs[rows[number], now] - costs[rows[number], then]
        copies[number] += step
    return gain
