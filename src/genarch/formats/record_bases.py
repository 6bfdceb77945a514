"""Aligned records as the reads that were sequenced."""

from collections.abc import Sequence

import numpy as np
from pysam import AlignedSegment

from genarch.jit import kernel
from genarch.sequence.arrays import Bytes, Flags, Indices, offsets_of
from genarch.sequence.dna import COMPLEMENT, Codes, encode
from genarch.sequence.reads import Ragged

Rows = Sequence[AlignedSegment | None]

_ASSUMED_QUALITY = 30


def stored_sequences(rows: Rows) -> list[str]:
    return ["" if record is None else record.query_sequence or "" for record in rows]


def sequenced_bases(sequences: Sequence[str], is_reverse: Flags) -> Ragged:
    lengths = np.fromiter(map(len, sequences), dtype=np.int64, count=len(sequences))
    bases = Ragged(encode("".join(sequences)), offsets_of(lengths))
    _reverse_complement_rows(bases.data, bases.offsets, is_reverse, COMPLEMENT)
    return bases


def bases_of(rows: Rows) -> Ragged:
    is_reverse = np.array([record is not None and record.is_reverse for record in rows], np.bool_)
    return sequenced_bases(stored_sequences(rows), is_reverse)


def qualities_of(rows: Rows) -> Ragged:
    return Ragged.of([b"" if record is None else _qualities(record) for record in rows])


def _qualities(record: AlignedSegment) -> bytes:
    stored = bytes(record.query_qualities or [_ASSUMED_QUALITY] * record.query_length)
    return stored[::-1] if record.is_reverse else stored


@kernel
def _reverse_complement_rows(
    bases: Codes, offsets: Indices, is_reverse: Flags, complement: Bytes
) -> None:
    for row in range(len(is_reverse)):
        read = bases[offsets[row] : offsets[row + 1]]
        for left in range((len(read) + 1) // 2 if is_reverse[row] else 0):
            right = len(read) - 1 - left
            read[left], read[right] = complement[read[right]], complement[read[left]]
