"""A library's reads, from FASTQ or FASTA."""

from collections.abc import Iterator
from itertools import islice, zip_longest

import numpy as np

from genarch.errors import InputError
from genarch.formats.reads import iter_fastq
from genarch.formats.sequences import Record, first_character, iter_sequences
from genarch.recruit.cleaning import trimmed
from genarch.sequence.dna import encode
from genarch.sequence.reads import Ragged, Reads
from genarch.stages.scaffold.settings import Source

_BATCH_FRAGMENTS = 10_000
_FASTA_QUALITY = 40
_NO_MATE = Record("", "")


def iter_library(source: Source) -> Iterator[Reads]:
    first = source.files[0]
    read = _iter_fasta if first_character(first) == ">" else iter_fastq
    for reads in read(first, source.fq2):
        most = source.max_read_length
        yield trimmed(reads, np.minimum(reads.bases.lengths, most)) if most else reads


def _iter_fasta(first: str, second: str | None) -> Iterator[Reads]:
    fragments = _two_files(first, second) if second else _one_file(first)
    while batch := list(islice(fragments, _BATCH_FRAGMENTS)):
        bases = Ragged.of([encode(mate.sequence) for pair in batch for mate in pair])
        qualities = Ragged(np.full_like(bases.data, _FASTA_QUALITY), bases.offsets)
        yield Reads(Ragged.of([_stem(pair[0]).encode() for pair in batch]), bases, qualities)


def _stem(read: Record) -> str:
    return read.name.removesuffix("/1").removesuffix("/2")


def _one_file(path: str) -> Iterator[tuple[Record, Record]]:
    waiting = None
    for read in iter_sequences(path):
        is_mate = waiting is not None and _stem(waiting) == _stem(read)
        if waiting:
            yield waiting, read if is_mate else _NO_MATE
        waiting = None if is_mate else read
    if waiting:
        yield waiting, _NO_MATE


def _two_files(first: str, second: str) -> Iterator[tuple[Record, Record]]:
    pairs = zip_longest(iter_sequences(first), iter_sequences(second), fillvalue=_NO_MATE)
    for number, (one, other) in enumerate(pairs, 1):
        if _stem(one) != _stem(other):
            raise InputError(
                f"{first} and {second}: mates out of step at record {number} ('{one.name}' and "
                f"'{other.name}'). Pair the files again, for example with `seqkit pair`."
            )
        yield one, other
