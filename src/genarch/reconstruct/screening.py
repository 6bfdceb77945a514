"""From many rival proposals to one set that can be tried together.

The most promising goes first, and updates the k-mer counts' account. So a variant that one copy
has taken is worth nothing to its homolog or its paralogs, unless the reads hold it twice.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

import numpy as np

from genarch.reconstruct.caution import Caution
from genarch.reconstruct.draft import Draft
from genarch.reconstruct.edits import Change, Edit, Proposal
from genarch.reconstruct.kmer_counts import KmerCounts

MIN_NATS = 3.0
# Small changes wait for large ones, or SNPs would be bent to stand in for a missing gene.
_SHARE_OF_LARGEST = 0.03
_KEPT_PROMISE = 0.5
_CONTEXT = 30
_LARGE_EDIT = 1000


@dataclass
class Refusals:
    """The edits that the score has turned down, known in a way that outlasts other edits."""

    _keys: set[Hashable] = field(default_factory=set)

    def add(self, change: Change, drafts: Sequence[Draft]) -> None:
        self._keys.update(_key(edit, drafts[edit.copy]) for edit in change.edits)

    def covers(self, change: Change, drafts: Sequence[Draft]) -> bool:
        return all(_key(edit, drafts[edit.copy]) in self._keys for edit in change.edits)


def _key(edit: Edit, draft: Draft) -> Hashable:
    if edit.size >= _LARGE_EDIT:
        return edit.copy, edit.start // _LARGE_EDIT, edit.growth
    around = draft.codes[max(edit.start - _CONTEXT, 0) : edit.end + _CONTEXT]
    return edit.copy, around.tobytes(), edit.inserted


def screen(
    proposals: Sequence[Proposal], drafts: Sequence[Draft], caution: Caution, refusals: Refusals
) -> list[Change]:
    counts, sequences = caution.counts, [draft.codes for draft in drafts]
    caution.survey((change for promise, change in proposals if promise >= MIN_NATS), sequences)
    is_claimed = [np.zeros(len(codes) + 1, dtype=np.bool_) for codes in sequences]
    chosen, exchanges, least = [], [], MIN_NATS
    for promise, change in sorted(proposals, key=lambda proposal: -proposal.promise):
        if promise < least:
            break
        copy, start, end = change.edits[0].copy, change.edits[0].start, change.edits[-1].end
        if is_claimed[copy][start : end + 1].any() or refusals.covers(change, drafts):
            continue
        if not all(map(drafts[copy].allows, change.edits)):
            continue
        if counts.gain(*counts.exchanged(change.edits, sequences)) < max(
            MIN_NATS, _KEPT_PROMISE * promise
        ):
            continue
        change = caution.vouched(change, sequences)
        if not change.edits or refusals.covers(change, drafts):
            continue
        old, new = counts.exchanged(change.edits, sequences)
        if (gain := counts.gain(old, new)) >= MIN_NATS:
            counts.exchange(old, new)
            exchanges.append((old, new))
            is_claimed[copy][max(start - counts.k, 0) : end + counts.k] = True
            chosen.append(change)
            least = max(least, _SHARE_OF_LARGEST * gain)
    for old, new in exchanges:
        counts.exchange(new, old)
    return chosen


def promised(change: Change, drafts: Sequence[Draft], counts: KmerCounts) -> Proposal:
    exchanged = counts.exchanged(change.edits, [draft.codes for draft in drafts])
    return Proposal(counts.gain(*exchanged), change)
