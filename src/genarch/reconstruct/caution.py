"""Which edits the reads can vouch for, when some of them may be a paralog's.

Reads that carry a new allele prove little, as a paralog's do the same. But if the allele is the
locus's own, the one that it replaces has lost its reads. So an edit must show that loss if its
reads are in doubt, and an edit of many sites must at least not contradict it.

In a long simple repeat no loss shows, as real reads fail there whatever the allele. An edit there
needs reads that are not in doubt, and nearly a copy's worth of them.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Self

import numpy as np

from genarch.reconstruct.edits import Change, Edit, clusters
from genarch.reconstruct.evidence import Evidence
from genarch.reconstruct.kmer_counts import UNSEEN, KmerCounts
from genarch.sequence.arrays import Flags, Floats, Indices, true_runs
from genarch.sequence.dna import Codes

_MOSTLY = 0.4  # of a k-mer's reads, and of an edit's k-mers
_MIN_ANCHORS = 4  # of a read's sampled k-mers: about half of those over one difference
_CONVINCING_NATS, _SUGGESTIVE_NATS, _REFUTING_NATS = 4.5, 2.5, -1.5
_MANY_SITES = 2
_NEARBY, _CROWDED_NATS, _SEEN = 700, -7, 0.35
_NEXT_TO_NONE, _SPARE = 0.1, 0.4  # copies
_SIMPLE_REPEAT, _LONGEST_UNIT, _SHARE_OF_A_COPY = 14, 4, 0.6


@dataclass
class Caution:
    """Flags run over the k-mers, and go by the reads that hold each."""

    counts: KmerCounts
    is_doubtful: Flags
    is_theirs: Flags  # the reads are plainly a paralog's
    anchored: Floats  # the reads that are plainly the locus's, in copies
    is_beside_unknown: bool  # the sample has a paralog that the model lacks
    withheld: list[Edit] = field(default_factory=list)  # neither shown nor refuted
    _is_on_top: Flags = field(init=False)

    @classmethod
    def of(cls, counts: KmerCounts, evidence: Evidence) -> Self:
        size = len(counts.counts)
        fragments, kmers = counts.in_fragments(np.arange(size) != UNSEEN)
        on_paralogs, on_drafts = counts.elsewhere > 0, counts.copies > counts.elsewhere
        ours, theirs, shared = (
            np.bincount(fragments, own[kmers], len(evidence.reads))
            for own in (on_drafts & ~on_paralogs, on_paralogs & ~on_drafts, on_drafts & on_paralogs)
        )
        is_unanchored = (theirs + shared > 0) & (ours < _MIN_ANCHORS + 2 * theirs)
        is_theirs = evidence.is_of_paralog | (theirs >= _MIN_ANCHORS + 2 * ours)
        reads = np.bincount(kmers, minlength=size).clip(min=1)
        doubtful, of_paralog = (
            np.bincount(kmers, own[fragments], size) / reads
            for own in (evidence.is_doubtful | is_unanchored | is_theirs, is_theirs)
        )
        anchored = (1 - doubtful) * counts.counts / counts.depth
        is_beside_unknown = evidence.foreign.is_material
        return cls(counts, doubtful > _MOSTLY, of_paralog > _MOSTLY, anchored, is_beside_unknown)

    def survey(self, changes: Iterable[Change], drafts: Sequence[Codes]) -> None:
        """Starts a round. Finds the stretches whose new alleles, taken together, displace none."""
        counts, self.withheld = self.counts, []
        losses: dict[int, float] = {}  # by a new allele's first k-mer, at its best place
        places: list[dict[int, tuple[int, Indices]]] = [{} for _ in drafts]
        for edits in {tuple(g) for change in changes for g in clusters(change.edits, counts.k)}:
            removed, added = self._differing(edits, drafts)
            if len(removed) and self._is_new_allele(added):
                allele = int(added[0])
                losses[allele] = max(losses.get(allele, -np.inf), counts.loss(removed))
                places[edits[0].copy][allele] = edits[0].start, added
        self._is_on_top = np.zeros_like(self.is_doubtful)
        for own in places:
            starts = np.array([start for start, _ in own.values()])
            nats = np.array([losses[allele] for allele in own]).clip(min=_CROWDED_NATS / 2)
            for start, added in own.values():
                self._is_on_top[added] |= nats[abs(starts - start) <= _NEARBY].sum() < _CROWDED_NATS

    def _is_new_allele(self, added: Indices) -> bool:
        counts = self.counts
        is_new = (counts.copies[added] == 0) & (counts.counts[added] > _SEEN * counts.depth)
        return bool(is_new.sum() > len(added) / 2)

    def _differing(self, edits: Sequence[Edit], drafts: Sequence[Codes]) -> tuple[Indices, Indices]:
        """The k-mers that the edits remove, and those that they add."""
        old, new = self.counts.exchanged(edits, drafts)
        return old[~np.isin(old, new) | (old == UNSEEN)], new[~np.isin(new, old)]

    def vouched(self, change: Change, drafts: Sequence[Codes]) -> Change:
        """The change with just the edits that may be made."""
        groups = clusters(change.edits, self.counts.k)
        kept = tuple(edit for group in groups if self._allows(group, drafts) for edit in group)
        return change._replace(edits=kept)

    def _allows(self, edits: Sequence[Edit], drafts: Sequence[Codes]) -> bool:
        counts, (removed, added) = self.counts, self._differing(edits, drafts)
        loss, is_simple = counts.loss(removed), _is_at_simple_repeat(edits, drafts[edits[0].copy])
        is_dense = max(len(removed), len(added)) > _MANY_SITES * counts.k
        if not (self.is_beside_unknown or self._is_in_doubt(removed, added)):
            if is_simple and len(added):
                return bool(np.median(counts.counts[added]) >= _SHARE_OF_A_COPY * counts.depth)
            sites = sum(max(min(e.end - e.start, len(e.inserted)), 1) for e in edits)
            if loss > 0 or max(sites, len(removed) / counts.k) <= _MANY_SITES:
                return True
            if loss > _REFUTING_NATS and self._is_new_allele(added):
                self.withheld += edits
            return False
        # Where much is new, it may be the unknown paralog's even if the old is lost.
        if loss >= _CONVINCING_NATS and not (is_simple or (self.is_beside_unknown and is_dense)):
            return True
        least = _SUGGESTIVE_NATS if self._mostly(self.is_theirs[added]) else _REFUTING_NATS
        if loss > least or self._mostly(self._is_on_top[added]):
            self.withheld += edits
        return False

    def _is_in_doubt(self, removed: Indices, added: Indices) -> bool:
        """More of an allele that a draft has already may be the paralog's, if it had the old one.

        It is not, if the locus's own reads have left the old allele for the new.
        """
        counts = self.counts
        is_exchange = self._mostly(counts.elsewhere[removed] > 0) and self._mostly(
            counts.copies[added] > 0
        )
        if is_exchange and np.median(self.anchored[removed]) < _NEXT_TO_NONE:
            spare = self.anchored[added] - counts.copies[added] + counts.elsewhere[added]
            is_exchange = bool(np.median(spare) < _SPARE)
        return is_exchange or self._mostly(self.is_doubtful[added] | self._is_on_top[added])

    def _mostly(self, flags: Flags) -> bool:
        """The inside of an insertion is no one's, so its junctions count by themselves."""
        parts = flags, flags[: self.counts.k], flags[-self.counts.k :]
        return any(part.sum() > _MOSTLY * len(part) for part in parts)


def _is_at_simple_repeat(edits: Sequence[Edit], codes: Codes) -> bool:
    """Whether the edits are short, and lie in or beside one."""
    reach = 3 * _SIMPLE_REPEAT
    if edits[-1].end - edits[0].start > 2 * reach or max(edit.size for edit in edits) > reach:
        return False
    around = codes[max(edits[0].start - reach, 0) : edits[-1].end + reach]
    return any(simple_repeats(around, _SIMPLE_REPEAT))


def simple_repeats(codes: Codes, least: int) -> Iterator[tuple[int, int, int]]:
    """The start, end and unit length of those that go on for `least` bases after the first unit."""
    for unit in range(1, _LONGEST_UNIT + 1):
        for start, end in true_runs(codes[unit:] == codes[:-unit]):
            if end - start >= least:
                yield start, end + unit, unit
