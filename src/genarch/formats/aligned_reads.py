"""The wanted reads of a SAM, BAM or CRAM file, as sequenced and with their mates.

A mate is usually close by in the file. The rest are fetched through the index or, without one, in
a second pass that stops at the last of them. Only wanted reads are ever held for long.
"""

import logging
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice, takewhile

import numpy as np
from numpy.typing import NDArray
from pysam import (
    FDUP,
    FPAIRED,
    FQCFAIL,
    FREAD2,
    FSECONDARY,
    FSUPPLEMENTARY,
    AlignedSegment,
)

from genarch.formats.alignments import (
    Span,
    can_seek,
    locus_spans,
    open_alignments,
    records,
    records_in,
    unplaced_records,
)
from genarch.formats.text import PathLike
from genarch.jit import kernel
from genarch.sequence.arrays import Bytes, Indices, offsets_of
from genarch.sequence.dna import COMPLEMENT, Codes, encode
from genarch.sequence.reads import Ragged, Reads

Mates = list[AlignedSegment | None]
IsWanted = Callable[[Ragged], NDArray[np.bool_]]

_SKIPPED = FSECONDARY | FSUPPLEMENTARY | FDUP | FQCFAIL
_BATCH = 4096
_ASSUMED_QUALITY = 30
_NEARBY = 20_000  # closer mates are fetched in one sweep

log = logging.getLogger(__name__)


def iter_aligned_reads(
    path: PathLike, reference: PathLike | None, regions: Sequence[str], is_wanted: IsWanted
) -> Iterator[tuple[int, Reads]]:
    """Batches of (records looked at, fragments with a wanted mate)."""
    waiting: dict[str | None, Mates] = {}
    with open_alignments(path, reference) as file:
        source = records(file)
        if regions and can_seek(file, path):
            placed = records_in(file, locus_spans(file, path, regions))
            source = chain(placed, unplaced_records(path, reference))
        elif regions:
            log.info("%s is not sorted and indexed, so all of it is read", path)
        previous: list[AlignedSegment] = []
        for batch in _batches(source):
            wanted = np.flatnonzero(is_wanted(_bases(batch))).tolist()
            for row in wanted:
                waiting.setdefault(batch[row].query_name, [None, None])
            yield len(batch), _completed(waiting, previous + batch if wanted else batch)
            previous = batch
    if waiting:
        log.info("%s: looking for %d distant mates", path, len(waiting))
        with open_alignments(path, reference) as file:
            source = records(file)
            if file.has_index():
                placed = records_in(file, _mate_spans(waiting.values()))
                source = chain(placed, unplaced_records(path, reference))
            for batch in takewhile(lambda _: waiting, _batches(source)):
                yield 0, _completed(waiting, batch)
        log.info("%s: %d reads have no mate in the file", path, len(waiting))
        yield 0, _reads([[first or second, None] for first, second in waiting.values()])


def _batches(source: Iterator[AlignedSegment]) -> Iterator[list[AlignedSegment]]:
    while batch := list(islice(source, _BATCH)):
        yield [record for record in batch if not record.flag & _SKIPPED]


def _completed(waiting: dict[str | None, Mates], batch: list[AlignedSegment]) -> Reads:
    whole = []
    for record in [r for r in batch if r.query_name in waiting] if waiting else ():
        if (mates := waiting.get(record.query_name)) is None:
            continue
        is_paired = record.flag & FPAIRED
        mates[bool(is_paired and record.flag & FREAD2)] = record
        if not is_paired or (mates[0] is not None and mates[1] is not None):
            whole.append(waiting.pop(record.query_name))
    return _reads(whole)


def _mate_spans(waiting: Iterable[Mates]) -> list[Span]:
    found = (record for mates in waiting for record in mates if record is not None)
    spans: list[Span] = []
    for contig, at in sorted((r.next_reference_name or "", r.next_reference_start) for r in found):
        if spans and spans[-1][0] == contig and at < spans[-1][2] + _NEARBY:
            spans[-1] = contig, spans[-1][1], at + 1
        elif contig and at >= 0:
            spans.append((contig, at, at + 1))
    return spans


def _reads(fragments: list[Mates]) -> Reads:
    rows = [record for mates in fragments for record in mates]
    names = [(mates[0].query_name or "").encode() for mates in fragments if mates[0] is not None]
    return Reads(Ragged.of(names), _bases(rows), Ragged.of([_qualities(record) for record in rows]))


def _bases(rows: Sequence[AlignedSegment | None]) -> Ragged:
    sequences = ["" if record is None else record.query_sequence or "" for record in rows]
    lengths = np.fromiter(map(len, sequences), dtype=np.int64, count=len(rows))
    bases = Ragged(encode("".join(sequences)), offsets_of(lengths))
    is_reverse = np.array([record is not None and record.is_reverse for record in rows], np.bool_)
    _reverse_complement_rows(bases.data, bases.offsets, is_reverse, COMPLEMENT)
    return bases


def _qualities(record: AlignedSegment | None) -> bytes:
    if record is None:
        return b""
    stored = bytes(record.query_qualities or [_ASSUMED_QUALITY] * record.query_length)
    return stored[::-1] if record.is_reverse else stored


@kernel
def _reverse_complement_rows(
    bases: Codes, offsets: Indices, is_reverse: NDArray[np.bool_], complement: Bytes
) -> None:
    for row in range(len(is_reverse)):
        read = bases[offsets[row] : offsets[row + 1]]
        for left in range((len(read) + 1) // 2 if is_reverse[row] else 0):
            right = len(read) - 1 - left
            read[left], read[right] = complement[read[right]], complement[read[left]]
