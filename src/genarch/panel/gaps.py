"""What a record lacks, borrowed from its nearest relative: runs of N, and missing ends.

A haplotype with a hole loses to any rival that has a place for the reads from there. A run of N
seldom has the length of what it stands for, so the relative's length is taken with its bases.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from genarch.sequence.arrays import Flags, Floats, Indices, true_runs
from genarch.sequence.chaining import best_chain
from genarch.sequence.dna import UNKNOWN, Codes
from genarch.sequence.seeds import LANDMARKS, Sketch

NO_DONOR = -1
_MIN_GAP = 10  # reads align across fewer
_MIN_END_GAP = 2000  # fewer N at an end are padding
_PARTIAL_SHARE = 0.3  # of a typical record, missing at one end
_END_LANDMARKS = 30
_MAX_RELATIVES = 30
_FLANK = 5000
_MIN_LIKENESS = 0.25  # the share of a flank's landmarks that a donor must have
_LENGTH_WEIGHT = 0.2


class Gap(NamedTuple):
    """Positions are on the panel's strand."""

    haplotype: int
    record_start: int  # an end that is missing has no length on the record
    record_end: int
    start: int  # on the filled sequence
    end: int
    donor: int
    donor_start: int  # on the donor's record

    @property
    def growth(self) -> int:
        return (self.end - self.start) - (self.record_end - self.record_start)


class _Piece(NamedTuple):
    merit: float
    donor: int
    start: int
    end: int


def fill_gaps(records: Sequence[Sketch]) -> tuple[list[Codes], list[Gap]]:
    """With no donor, an inner run of N stays, and one at an end is cut off."""
    is_partial = _partial_ends(records)
    sequences, gaps = [], []
    for haplotype, record in enumerate(records):
        holes = _holes(record.codes, is_partial[haplotype])
        chains = _chains(records, haplotype, is_partial) if holes else {}
        parts, taken, growth = [], 0, 0
        for start, end in holes:
            at_ends = np.array([start == 0, end == len(record.codes)])
            is_wanted = is_partial[haplotype, at_ends].all() or end - start >= _MIN_END_GAP
            pieces = (
                piece
                for donor, chain in chains.items()
                if is_wanted and not is_partial[donor, at_ends].any()
                for piece in _piece(record, start, end, donor, records[donor].codes, chain)
            )
            if best := max(pieces, key=lambda piece: piece.merit, default=None):
                fill, source = records[best.donor].codes[best.start : best.end], best[1:3]
            else:
                fill, source = record.codes[start : start if at_ends.any() else end], (NO_DONOR, 0)
            if len(fill) or end > start:
                at = start + growth
                gaps.append(Gap(haplotype, start, end, at, at + len(fill), *source))
            parts += [record.codes[taken:start], fill]
            taken, growth = end, growth + len(fill) - (end - start)
        sequences.append(np.concatenate([*parts, record.codes[taken:]]) if parts else record.codes)
    return sequences, gaps


def _holes(codes: Codes, is_partial: Flags) -> list[tuple[int, int]]:
    runs = {(a, b) for a, b in true_runs(codes == UNKNOWN) if _MIN_GAP <= b - a < len(codes)}
    if is_partial[0] and all(start > 0 for start, _ in runs):
        runs.add((0, 0))
    if is_partial[1] and all(end < len(codes) for _, end in runs):
        runs.add((len(codes), len(codes)))
    return sorted(runs)


def _partial_ends(records: Sequence[Sketch]) -> Flags:
    """[haplotype, side]: whether three quarters of the records go on far beyond that end."""
    is_partial = np.zeros((len(records), 2), dtype=np.bool_)
    marked = [h for h, record in enumerate(records) if len(record.keys)]
    if not marked:
        return is_partial
    counts = [len(records[h].keys) for h in marked]
    keys = np.concatenate([records[h].keys for h in marked])
    owners = np.repeat(marked, counts)
    for side, outer in enumerate((slice(_END_LANDMARKS), slice(-_END_LANDMARKS, None))):
        depths = [np.abs(records[h].positions - records[h].positions[-side]) for h in marked]
        limit = _PARTIAL_SHARE * np.median([own.max() for own in depths])
        ends = np.concatenate([records[h].keys[outer] for h in marked])
        wanted = np.isin(keys, ends)
        kinds, usual = _usual_depths(keys[wanted], owners[wanted], np.concatenate(depths)[wanted])
        for haplotype, own in zip(marked, depths, strict=True):
            beyond = usual[np.searchsorted(kinds, records[haplotype].keys[outer])] - own[outer]
            beyond = beyond[~np.isnan(beyond)]
            is_partial[haplotype, side] = len(beyond) and np.median(beyond) > limit
    return is_partial


def _usual_depths(keys: Indices, owners: Indices, depths: Indices) -> tuple[Indices, Floats]:
    """Each landmark, and the lower quartile over the records of its least distance from the end.

    That is NaN for a landmark of one record alone, which says nothing of the others.
    """
    order = np.lexsort((depths, owners, keys))
    is_outermost = (np.diff(keys[order], prepend=-1) | np.diff(owners[order], prepend=-1)) != 0
    keys, depths = keys[order[is_outermost]], depths[order[is_outermost]]
    kinds, firsts, counts = np.unique(keys, return_index=True, return_counts=True)
    quartiles = depths[np.lexsort((depths, keys))][firsts + (counts + 2) // 4]
    return kinds, np.where(counts > 1, quartiles, np.nan)


def _chains(records: Sequence[Sketch], haplotype: int, is_partial: Flags) -> dict[int, Indices]:
    """The record set beside each of its nearest relatives; whole ones come first."""
    own = records[haplotype]
    others = [h for h, other in enumerate(records) if h != haplotype and len(other.keys)]
    keys = np.concatenate([own.keys[:0], *(records[h].keys for h in others)])
    owners = np.repeat(np.arange(len(others)), [len(records[h].keys) for h in others])
    rows, copies = own.table.find(keys)
    is_shared = np.zeros((len(others), len(own.keys)), dtype=np.bool_)
    is_shared[owners[copies > 0], rows[copies > 0]] = True
    ranks = np.lexsort((-is_shared.sum(axis=1), is_partial[others].any(axis=1)))
    return {others[rank]: best_chain(own, records[others[rank]]) for rank in ranks[:_MAX_RELATIVES]}


def _piece(
    record: Sketch, start: int, end: int, donor: int, codes: Codes, chain: Indices
) -> Iterator[_Piece]:
    """What the donor has between the hole's flanks, if it has both and no gap of its own there."""
    bounds, likeness = [0, len(codes)], []
    flanks = [(start - _FLANK, start - LANDMARKS.k), (end, end + _FLANK)]
    for side, (edge, (low, high)) in enumerate(zip((start, end), flanks, strict=True)):
        if edge == (0, len(record.codes))[side]:
            continue
        anchors = chain[(chain[:, 0] >= low) & (chain[:, 0] <= high)]
        landmarks = np.count_nonzero((record.positions >= low) & (record.positions <= high))
        if len(anchors) <= _MIN_LIKENESS * landmarks:
            return
        here, there = anchors[side - 1].tolist()
        bounds[side] = there + edge - here
        likeness.append(len(anchors) / landmarks)
    first, last = bounds
    is_inside = 0 <= first <= last <= len(codes)
    if is_inside and np.count_nonzero(codes[first:last] == UNKNOWN) < _MIN_GAP:
        shorter, longer = sorted((end - start, last - first))
        merit = float(np.mean(likeness)) + _LENGTH_WEIGHT * shorter / max(longer, 1)
        yield _Piece(merit, donor, first, last)


def lifted(start: int, end: int, steps: Sequence[tuple[int, int, int, int]]) -> tuple[int, int]:
    """An interval, once each step's first two positions have become its last two."""

    def lift(position: int, is_end: bool) -> int:
        shift = 0
        for old_start, old_end, new_start, new_end in steps:
            if position < old_start + is_end:
                break
            if position < old_end:
                stretched = (position - old_start) * (new_end - new_start)
                return new_start + stretched // (old_end - old_start)
            shift = new_end - old_end
        return position + shift

    first = lift(start, is_end=False)
    return first, max(first, lift(end, is_end=True))
