"""SNPs and short indels, from the reads that the flow gave to each copy.

The alleles that one read pair carries are proposed together, so they land on one copy, in phase.
Where homologs or paralogs all show an allele, the copy with the largest share of it goes first.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from genarch.mapping.base_alignment import INSERTED, AlignedMates, align_mates
from genarch.mapping.pairing import ABSENT, PairPlacements
from genarch.reconstruct.draft import Draft
from genarch.reconstruct.edits import Change, Edit, Proposal, Source
from genarch.reconstruct.kmer_counts import KmerCounts
from genarch.reconstruct.scoring import Fit
from genarch.reconstruct.screening import promised
from genarch.sequence.arrays import Indices, coverage
from genarch.sequence.dna import UNKNOWN, Codes
from genarch.sequence.reads import Reads

_MIN_READS = 2
_MIN_SHARE = 0.15


def propose(
    drafts: Sequence[Draft], fit: Fit, reads: Reads, counts: KmerCounts
) -> Iterator[Proposal]:
    for copy, draft in enumerate(drafts):
        places = fit.copies[copy].assigned
        mates = align_mates(reads, places.take(places.costs > 0), draft.codes)
        seen = [*_substitutions(mates, copy, draft.codes), *_indels(mates, copy)]
        depths = mate_depths(places, reads.bases.lengths, len(draft.codes))
        shares = {
            edit: min(count / max(depths[edit.start], 1), 1)
            for edit, count in Counter(edit for _, edit in seen).items()
            if count >= max(_MIN_READS, _MIN_SHARE * depths[edit.start]) and draft.allows(edit)
        }
        carried = defaultdict(set)
        for fragment, edit in seen:
            if edit in shares:
                carried[fragment].add(edit)
        groups = {tuple(sorted(edits)) for edits in carried.values()} | {(e,) for e in shares}
        for edits in sorted(filter(_are_compatible, groups)):
            gain, change = promised(Change(Source.PILEUP, edits), drafts, counts)
            share = sum(shares[edit] for edit in edits) / len(edits)
            yield Proposal(gain * (0.6 + 0.8 * share), change)


def _are_compatible(edits: Sequence[Edit]) -> bool:
    return all(a.end <= b.start and a.start < b.end for a, b in pairwise(edits))


def _fragments_at(mates: AlignedMates, bases: Indices) -> list[int]:
    return (mates.strands[np.searchsorted(mates.bases.offsets, bases, "right") - 1] >> 2).tolist()


def _substitutions(mates: AlignedMates, copy: int, codes: Codes) -> Iterator[tuple[int, Edit]]:
    """(fragment, edit). Those that only one read has are sequencing errors, and left out."""
    columns, bases = mates.columns, mates.bases.data
    at = np.flatnonzero((columns >= 0) & (bases != codes[columns]) & (bases != UNKNOWN))
    keys = 4 * columns[at].astype(np.int64) + bases[at]
    at = at[np.bincount(keys)[keys] >= _MIN_READS]
    found = zip(_fragments_at(mates, at), columns[at].tolist(), bases[at].tolist(), strict=True)
    for fragment, position, base in found:
        yield fragment, Edit(copy, position, position + 1, bytes([base]))


def _indels(mates: AlignedMates, copy: int) -> Iterator[tuple[int, Edit]]:
    columns, offsets = mates.columns, mates.bases.offsets
    is_gap = (columns[:-1] >= 0) & (np.diff(columns) != 1)
    is_gap[offsets[1:-1] - 1] = False
    lasts = np.flatnonzero(is_gap)
    mate_ends = offsets[np.searchsorted(offsets, lasts, "right")].tolist()
    for fragment, last, end in zip(_fragments_at(mates, lasts), lasts, mate_ends, strict=True):
        resumed = last + 1
        while resumed < end and columns[resumed] == INSERTED:
            resumed += 1
        if resumed < end and columns[resumed] >= 0:
            inserted = mates.bases.data[last + 1 : resumed].tobytes()
            yield fragment, Edit(copy, int(columns[last]) + 1, int(columns[resumed]), inserted)


def mate_depths(places: PairPlacements, mate_lengths: Indices, length: int) -> Indices:
    starts = np.column_stack([places.first_starts, places.second_starts])
    ends = starts + mate_lengths.reshape(-1, 2)[places.fragments]
    return coverage(starts[starts != ABSENT], ends[starts != ABSENT], length)
