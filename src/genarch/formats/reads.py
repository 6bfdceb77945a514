"""FASTQ as batches of `Reads`, in bounded memory.

With one file, neighbouring records of the same name, less its suffix (see `mate_names`), are mates
and the others are single reads, so interleaved and single-end files need no flag.
"""

import codecs
import gzip
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from io import BufferedWriter
from itertools import pairwise
from typing import Self

import numpy as np

from genarch.errors import InputError
from genarch.formats.mate_names import SEPARATORS, have_suffixes
from genarch.formats.tally import Tally
from genarch.formats.text import PathLike, read_chunks, replacing
from genarch.jit import kernel
from genarch.sequence.arrays import Bytes, Indices, offsets_of
from genarch.sequence.dna import CODE_OF_BYTE, LETTERS
from genarch.sequence.reads import Ragged, Reads

_BATCH_BYTES = 2 << 20
_MAX_RECORD_BYTES = 64 << 20
_NEWLINE, _RETURN, _SPACE, _AT, _PLUS, _SLASH, _ONE, _TWO, _R = b"\n\r @+/12R"
_IS_SEPARATOR = np.isin(np.arange(256), list(SEPARATORS.encode()))
_NAMES_TO_JUDGE_BY = 200
_QUALITY_SAMPLE = 2000  # bases of each batch
_PHRED_ZERO = 33
# Columns of a record table.
_NAME, _NAME_LENGTH, _BASES, _QUALITIES, _LENGTH = range(5)
_UNRELATED = -1


@dataclass(frozen=True)
class _Records:
    """Whole FASTQ records, as spans of the text they came from."""

    text: Bytes
    table: Indices

    def __len__(self) -> int:
        return len(self.table)

    def __getitem__(self, rows: slice) -> Self:
        return type(self)(self.text, self.table[rows])

    def name(self, row: int) -> str:
        start, length = self.table[row, _NAME], self.table[row, _NAME_LENGTH]
        return self.text[start : start + length].tobytes().decode("ascii", "replace")

    def suffix_lengths(self, following: Self) -> Indices:
        """What to cut from each row's two names to leave them equal, or `_UNRELATED`."""
        lengths = np.empty(min(len(self), len(following)), dtype=np.int64)
        _compare_names(self.text, self.table, following.text, following.table, lengths)
        return lengths


def iter_fastq(
    fq1: PathLike, fq2: PathLike | None = None, tally: Tally | None = None
) -> Iterator[Reads]:
    tally = tally or Tally()
    for reads in _two_files(fq1, fq2, tally) if fq2 else _one_file(fq1, tally):
        tally.sample_qualities(reads.qualities.data[:_QUALITY_SAMPLE])
        yield reads


def read_fastq(fq1: PathLike, fq2: PathLike | None = None) -> Reads:
    return Reads.concatenate(list(iter_fastq(fq1, fq2)))


def _one_file(path: PathLike, tally: Tally) -> Iterator[Reads]:
    is_suffixed = False
    for records in _record_batches(path, tally):
        if not is_suffixed or len(records) >= _NAMES_TO_JUDGE_BY:
            names = map(records.name, range(min(len(records), _NAMES_TO_JUDGE_BY)))
            is_suffixed = have_suffixes(names)
        suffixes = np.append(records.suffix_lengths(records[1:]), _UNRELATED)
        if not is_suffixed:
            suffixes[suffixes > 0] = _UNRELATED
        follows_mate = np.append(False, suffixes != _UNRELATED)
        records.table[:, _NAME_LENGTH] -= suffixes.clip(min=0)
        # In a run of equal names, as some simulators write, mates pair off two by two.
        rows = np.arange(len(records))
        run_start = np.maximum.accumulate(np.where(follows_mate[:-1], 0, rows))
        first = rows[(rows - run_start) % 2 == 0]
        second = records.table[np.minimum(first + 1, len(records) - 1)]
        second[~follows_mate[first + 1], _LENGTH] = 0
        yield _reads(_Records(records.text, records.table[first]), _Records(records.text, second))


def _two_files(fq1: PathLike, fq2: PathLike, tally: Tally) -> Iterator[Reads]:
    batches1, batches2 = _record_batches(fq1, tally), _record_batches(fq2, tally)
    first, second = next(batches1, None), next(batches2, None)
    done = 0
    while first and second:
        count = min(len(first), len(second))
        suffixes = first.suffix_lengths(second)
        if suffixes.min() == _UNRELATED:
            row = int(suffixes.argmin())
            raise InputError(
                f"{fq1} and {fq2}: mates out of step at record {done + row + 1} "
                f"('{first.name(row)}' and '{second.name(row)}'). "
                "Pair the files again, for example with `seqkit pair`."
            )
        first.table[:count, _NAME_LENGTH] -= suffixes
        yield _reads(first[:count], second[:count])
        done += count
        first = first[count:] or next(batches1, None)
        second = second[count:] or next(batches2, None)
    if first or second:
        raise InputError(
            f"{fq1} and {fq2}: mates out of step: {fq2 if first else fq1} ends after {done} "
            "records and the other goes on. Check that both files are whole."
        )


def _reads(first: _Records, second: _Records) -> Reads:
    names = Ragged.gather(first.text, first.table[:, _NAME], first.table[:, _NAME_LENGTH])
    lengths = np.column_stack([first.table[:, _LENGTH], second.table[:, _LENGTH]])
    offsets = offsets_of(lengths.ravel())
    bases, qualities = np.empty((2, offsets[-1]), dtype=np.uint8)
    for mate, records in enumerate((first, second)):
        _decode(records.text, records.table, offsets[mate:], CODE_OF_BYTE, bases, qualities)
    return Reads(names, Ragged(bases, offsets), Ragged(qualities, offsets))


def _record_batches(path: PathLike, tally: Tally) -> Iterator[_Records]:
    """Batches never part neighbours of one name, which may be mates."""
    pending, done = bytearray(), 0
    chunks = read_chunks(path)
    while True:
        chunk = next(chunks, None)
        pending += b"\n" if chunk is None else chunk
        if chunk is not None and len(pending) < _BATCH_BYTES:
            continue
        if not done and pending.startswith(codecs.BOM_UTF8):
            del pending[: len(codecs.BOM_UTF8)]
        text = np.frombuffer(pending, dtype=np.uint8)
        line_ends = np.flatnonzero(text == _NEWLINE)
        table = np.empty((len(line_ends) // 4, 5), dtype=np.int64)
        count, used, is_broken = _locate_records(text, line_ends, table)
        records = _Records(text, table[:count])
        leftover = len(pending[used:].strip())
        if is_broken or leftover > (0 if chunk is None else _MAX_RECORD_BYTES):
            raise InputError(
                f"{path}, record {done + count + 1}: broken or truncated FASTQ. A record has four "
                "lines: @name, bases, +, and one quality for each base."
            )
        if chunk is not None and count and _may_await_mate(records):
            used, records = records.table[-1, _NAME] - 1, records[:-1]
        pending, done = pending[used:], done + len(records)
        if records:
            tally.add_reads(records.table[:, _LENGTH])
            yield records
        if chunk is None:
            if not done:
                raise InputError(f"{path}: the file is empty: it holds no reads.")
            return


def _may_await_mate(records: _Records) -> bool:
    return len(records) < 2 or records[-2:].suffix_lengths(records[-1:])[0] == _UNRELATED


@kernel
def _locate_records(text: Bytes, line_ends: Indices, table: Indices) -> tuple[int, int, bool]:
    """Fills the table. Returns its rows, the bytes they span, and whether a bad record follows."""
    count = start = line = 0
    while line + 4 <= len(line_ends):
        if text[start] == _NEWLINE or text[start] == _RETURN:
            start, line = line_ends[line] + 1, line + 1
            continue
        bases, plus, qualities = (
            line_ends[line] + 1,
            line_ends[line + 1] + 1,
            line_ends[line + 2] + 1,
        )
        length = _trimmed_length(text, bases, plus)
        if text[start] != _AT or text[plus] != _PLUS:
            return count, start, True
        if length != _trimmed_length(text, qualities, line_ends[line + 3]):
            return count, start, True
        name_end = start + 1
        while text[name_end] > _SPACE:
            name_end += 1
        if text[name_end - 2] == _SLASH and _ONE <= text[name_end - 1] <= _TWO:
            name_end -= 2
        table[count, _NAME], table[count, _NAME_LENGTH] = start + 1, max(name_end - start - 1, 0)
        table[count, _BASES], table[count, _QUALITIES] = bases, qualities
        table[count, _LENGTH] = length
        count, start, line = count + 1, line_ends[line + 3] + 1, line + 4
    return count, start, False


@kernel
def _trimmed_length(text: Bytes, start: int, end: int) -> int:
    while end > start and text[end - 1] <= _SPACE:
        end -= 1
    return end - start


@kernel
def _compare_names(
    text1: Bytes, table1: Indices, text2: Bytes, table2: Indices, suffixes: Indices
) -> None:
    for row in range(len(suffixes)):
        last = table1[row, _NAME_LENGTH] - 1
        name1, name2 = text1[table1[row, _NAME] :], text2[table2[row, _NAME] :]
        differences = last != table2[row, _NAME_LENGTH] - 1
        if not differences:
            for i in range(last):
                differences |= name1[i] != name2[i]
        suffixes[row] = _UNRELATED
        if differences:
            continue
        if last < 0 or name1[last] == name2[last]:
            suffixes[row] = 0
        elif last >= 2 and _ONE <= name1[last] <= _TWO and _ONE <= name2[last] <= _TWO:
            length = 3 if name1[last - 1] == _R else 2
            if _IS_SEPARATOR[name1[last + 1 - length]]:
                suffixes[row] = length


@kernel
def _decode(
    text: Bytes, table: Indices, offsets: Indices, code_of: Bytes, bases: Bytes, qualities: Bytes
) -> None:
    """Writes record i to row 2i."""
    for row in range(len(table)):
        letters, symbols = text[table[row, _BASES] :], text[table[row, _QUALITIES] :]
        codes, phred = bases[offsets[2 * row] :], qualities[offsets[2 * row] :]
        for i in range(table[row, _LENGTH]):
            codes[i] = code_of[letters[i]]
        for i in range(table[row, _LENGTH]):
            phred[i] = max(symbols[i], _PHRED_ZERO) - _PHRED_ZERO


def write_fastq(batches: Iterable[Reads], fq1: PathLike, fq2: PathLike | None = None) -> None:
    """With one path, mates are interleaved. A `.gz` suffix compresses, reproducibly."""
    with ExitStack() as stack:
        files: list[gzip.GzipFile | BufferedWriter] = []
        for path in [fq1, fq2] if fq2 else [fq1]:
            file = stack.enter_context(stack.enter_context(replacing(path)).open("wb"))
            if str(path).endswith(".gz"):
                files.append(stack.enter_context(gzip.GzipFile("", "wb", 1, file, mtime=0)))
            else:
                files.append(file)
        for reads in batches:
            records = _fastq_records(reads)
            for mate, output in enumerate(files):
                output.write(b"".join(records[mate :: len(files)]))


def _fastq_records(reads: Reads) -> list[bytes]:
    """One text for each row of `reads.bases`; an absent mate's is empty."""
    names, name_ends = reads.names.data.tobytes(), reads.names.offsets.tolist()
    letters = LETTERS[reads.bases.data].tobytes()
    symbols = (reads.qualities.data + _PHRED_ZERO).tobytes()
    records = []
    for row, (start, end) in enumerate(pairwise(reads.bases.offsets.tolist())):
        name = names[name_ends[row // 2] : name_ends[row // 2 + 1]]
        record = b"@%b\n%b\n+\n%b\n" % (name, letters[start:end], symbols[start:end])
        records.append(record if end > start or row % 2 == 0 else b"")
    return records
