"""Base-by-base alignments of placed mates, for pileups and BAM files."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np

from genarch.jit import inlined, kernel
from genarch.mapping.banded import GAP_EXTEND, GAP_OPEN, UNKNOWN_BASE, WIDTH
from genarch.mapping.builtin import both_strands
from genarch.mapping.pairing import ABSENT, PairPlacements
from genarch.panel.stretches import BAND
from genarch.sequence.arrays import Bytes, Indices, Int32s, offsets_of
from genarch.sequence.dna import UNKNOWN, Codes, reverse_complement_codes
from genarch.sequence.reads import Ragged, Reads

INSERTED = -1
CLIPPED = -2  # beyond an end of the haplotype
_MATCH, _INSERT, _DELETE = range(3)
_NEVER = 1 << 20


@dataclass(frozen=True)
class AlignedMates:
    """Mates as they lie on a haplotype's forward strand."""

    strands: Indices  # twice the mate's row in `Reads`, plus 1 on the reverse strand
    bases: Ragged
    columns: Int32s  # for each of `bases.data`, its position, INSERTED or CLIPPED

    def columns_of(self, mate: int) -> Int32s:
        return self.columns[self.bases.offsets[mate] : self.bases.offsets[mate + 1]]

    def pileup(self, length: int) -> Indices:
        """[position, base] counts."""
        aligned = self.columns >= 0
        keys = self.columns[aligned] * (UNKNOWN + 1) + self.bases.data[aligned]
        return np.bincount(keys, minlength=length * (UNKNOWN + 1)).reshape(length, -1)

    def moved(self, positions: Indices) -> "AlignedMates":
        """With each column at its new position. Mates on a negative one are left out."""
        columns = np.where(self.columns < 0, self.columns, positions[self.columns])
        owners = np.repeat(np.arange(len(self.bases)), self.bases.lengths)
        is_kept = np.ones(len(self.bases), dtype=np.bool_)
        is_kept[owners[(columns < 0) & (self.columns >= 0)]] = False
        bases = self.bases.take(np.flatnonzero(is_kept))
        return AlignedMates(self.strands[is_kept], bases, columns[is_kept[owners]].astype(np.int32))

    def mirrored(self, length: int) -> "AlignedMates":
        """The same alignments, on the haplotype's reverse complement."""
        bases = Ragged(
            reverse_complement_codes(self.bases.data), offsets_of(self.bases.lengths[::-1])
        )
        columns = np.where(self.columns < 0, self.columns, length - 1 - self.columns)
        return AlignedMates(self.strands[::-1] ^ 1, bases, columns[::-1])


def align_mates(reads: Reads, places: PairPlacements, haplotype: Codes) -> AlignedMates:
    """Aligns the placed mates of each row of `places`."""
    starts = np.column_stack([places.first_starts, places.second_starts]).ravel()
    is_reverse = np.column_stack([places.is_reverse, 1 - places.is_reverse]).ravel()
    mates = np.flatnonzero(starts != ABSENT)
    fragments = places.fragments.astype(np.int64)
    plain, packed = both_strands(reads.take(fragments))
    rows = 2 * mates + is_reverse[mates]
    bases, packed = plain.take(rows), packed.take(rows)
    longest = int(bases.lengths.max(initial=0))
    padding = longest + WIDTH
    padded = np.pad(haplotype, padding, constant_values=UNKNOWN)
    columns = np.empty(len(bases.data), dtype=np.int32)
    table = np.empty((longest + 1, WIDTH + 2, 3), dtype=np.int32)
    _align_all(packed.data, packed.offsets, padded, starts[mates] + padding, table, columns)
    is_inserted = columns == INSERTED
    columns -= padding
    columns[(columns < 0) | (columns >= len(haplotype))] = CLIPPED
    columns[is_inserted] = INSERTED
    return AlignedMates(4 * fragments[mates // 2] + rows % 4, bases, columns)


def cigar(columns: Int32s) -> tuple[int, int, str]:
    """The start, the end and the CIGAR string of one mate's columns."""
    first, last = int(columns[0]), int(columns[-1])
    if first >= 0 and last - first == len(columns) - 1 and (columns[1:] > columns[:-1]).all():
        return first, last + 1, f"{len(columns)}M"
    aligned = np.flatnonzero(columns >= 0)
    operations = "S" * aligned[0]
    previous = columns[aligned[0]] - 1
    for column in columns[aligned[0] : aligned[-1] + 1].tolist():
        operations += "I" if column < 0 else "D" * (column - previous - 1) + "M"
        previous = max(previous, column)
    operations += "S" * (len(columns) - 1 - aligned[-1])
    text = "".join(f"{len(list(run))}{operation}" for operation, run in groupby(operations))
    return int(columns[aligned[0]]), int(previous) + 1, text


@kernel
def _mismatch(packed: int, reference: int) -> int:
    return 0 if packed & 7 == reference else UNKNOWN_BASE if reference == UNKNOWN else packed >> 3


@kernel
def _align_all(
    packed: Bytes, offsets: Indices, text: Codes, starts: Int32s, table: Int32s, columns: Int32s
) -> None:
    for mate in range(len(starts)):
        read, own = packed[offsets[mate] : offsets[mate + 1]], columns[offsets[mate] :]
        cost = 0
        for i in range(len(read)):
            cost += _mismatch(read[i], text[starts[mate] + i])
            own[i] = starts[mate] + i
        if cost > GAP_OPEN + GAP_EXTEND:  # or else no gap could be cheaper
            _fill(read, text[starts[mate] - BAND :], table)
            _trace(len(read), starts[mate] - BAND, table, own)


@kernel
def _fill(read: Bytes, window: Codes, table: Int32s) -> None:
    """`banded`'s recurrence, kept whole: the cost of read[i:] by diagonal and first operation."""
    for i in range(len(read), -1, -1):
        for d in range(WIDTH + 1, -1, -1):
            match = insert = delete = _NEVER
            if i == len(read):
                match = 0
            elif 0 < d <= WIDTH:
                step = _mismatch(read[i], window[i + d - 1])
                match = _cheapest(table, i + 1, d, _MATCH)[0] + step
                insert = _cheapest(table, i + 1, d - 1, _INSERT)[0] + GAP_EXTEND
                delete = _cheapest(table, i, d + 1, _DELETE)[0] + GAP_EXTEND
            table[i, d, _MATCH], table[i, d, _INSERT], table[i, d, _DELETE] = match, insert, delete


@inlined
def _cheapest(table: Int32s, i: int, d: int, previous: int) -> tuple[int, int]:
    """The cost from a cell on and its best operation, after `previous`. Ties put gaps leftmost."""
    best, chosen = 2 * _NEVER, _MATCH
    for operation in range(_DELETE, _MATCH - 1, -1):
        cost = table[i, d, operation] + (GAP_OPEN if _MATCH != previous != operation else 0)
        if cost < best:
            best, chosen = cost, operation
    return best, chosen


@kernel
def _trace(length: int, window_start: int, table: Int32s, columns: Int32s) -> None:
    i, d, operation = 0, BAND + 1, _MATCH
    while i < length:
        operation = _cheapest(table, i, d, operation)[1]
        if operation == _DELETE:
            d += 1
        else:
            columns[i] = INSERTED if operation == _INSERT else window_start + i + d - 1
            d -= operation == _INSERT
            i += 1
