"""Seeded short reads from uniformly placed fragments of normally distributed length.

A read's name is `HAPLOTYPE|START|END|STRAND|SERIAL`: its fragment, 0-based and half-open, and the
strand of its first mate. `origin` reads it back.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from genarch.errors import InputError
from genarch.sequence.arrays import Flags, Floats, Indices, Int32s, offsets_of
from genarch.sequence.dna import COMPLEMENT, UNKNOWN, Codes
from genarch.sequence.reads import Ragged, Reads
from genarch.simulate.errors import ErrorModel
from genarch.simulate.settings import ReadShape

_BATCH_FRAGMENTS = 10_000
_PERFECT_QUALITY = 40
_QUANTILES = 4096


@dataclass(frozen=True, kw_only=True)
class Library(ReadShape):
    coverage: float = 15  # of each haplotype
    errors: ErrorModel | None = None


class Origin(NamedTuple):
    haplotype: str
    start: int
    end: int
    strand: str


def origin(read_name: str) -> Origin:
    haplotype, start, end, strand, _ = read_name.rsplit("|", 4)
    return Origin(haplotype, int(start), int(end), strand)


def simulate_reads(
    haplotypes: Mapping[str, Codes] | Sequence[tuple[str, Codes]],
    library: Library,
    seed: int | Sequence[int],
) -> Iterator[Reads]:
    """Batches of reads. Name a haplotype twice for a homozygous sample."""
    random = np.random.default_rng(seed)
    serial = 0
    for name, codes in haplotypes.items() if isinstance(haplotypes, Mapping) else haplotypes:
        if len(codes) < library.read_length:
            raise InputError(f"'{name}' is shorter than a read of {library.read_length} bp.")
        bases_per_fragment = library.read_length * (1 + library.paired)
        total = round(library.coverage * len(codes) / bases_per_fragment)
        for done in range(0, total, _BATCH_FRAGMENTS):
            count = min(_BATCH_FRAGMENTS, total - done)
            yield _batch(name, codes, range(serial, serial + count), library, random)
            serial += count


def _batch(name: str, codes: Codes, serials: range, library: Library, random: Generator) -> Reads:
    count, length = len(serials), library.read_length
    sizes = random.normal(library.insert_mean, library.insert_sd, count).round().astype(np.int64)
    sizes = np.clip(sizes, length, len(codes) if library.paired else length)
    starts = random.integers(0, len(codes) - sizes + 1)
    ends = starts + sizes
    is_reverse = random.random(count) < 0.5
    mates = [
        _sequence(codes, np.where(reverse, ends - 1, starts), reverse, mate, library, random)
        for mate, reverse in enumerate([is_reverse, ~is_reverse][: 1 + library.paired])
    ]
    bases, qualities = (np.hstack(parts).ravel() for parts in zip(*mates, strict=True))
    offsets = offsets_of(np.tile([length, length * library.paired], count))
    places = zip(starts.tolist(), ends.tolist(), is_reverse.tolist(), serials, strict=True)
    names = [f"{name}|{a}|{b}|{'+-'[reverse]}|{n}".encode() for a, b, reverse, n in places]
    return Reads(Ragged.of(names), Ragged(bases, offsets), Ragged(qualities, offsets))


def _sequence(
    codes: Codes, firsts: Indices, is_reverse: Flags, mate: int, library: Library, random: Generator
) -> tuple[Codes, Codes]:
    """One mate of every fragment, from `firsts` on, as [fragment, cycle] bases and qualities."""
    shape = (len(firsts), library.read_length)
    errors = library.errors and library.errors.stretched(library.read_length)
    advance = np.tile(np.arange(shape[1], dtype=np.int32), (shape[0], 1))
    is_inserted = _add_indels(advance, errors, mate, random) if errors else np.False_
    at = firsts[:, None] + np.where(is_reverse[:, None], -advance, advance)
    bases = codes.take(at, mode="clip")
    bases[is_reverse] = COMPLEMENT[bases[is_reverse]]
    if not errors:
        return bases, np.full(shape, _PERFECT_QUALITY, dtype=np.uint8)
    bases[is_inserted] = random.integers(0, 4, np.count_nonzero(is_inserted))
    qualities = _draw_qualities(errors.qualities[mate], shape[0], random)
    rates = errors.substitutions[mate].astype(np.float32)[np.arange(shape[1]), qualities]
    is_misread = (random.random(shape, dtype=np.float32) < rates) & (bases != UNKNOWN)
    bases[is_misread] = (bases[is_misread] + random.integers(1, 4, is_misread.sum())) % 4
    return bases, qualities


def _add_indels(advance: Int32s, errors: ErrorModel, mate: int, random: Generator) -> Flags:
    """Shifts each cycle's offset into the template, and marks the inserted cycles."""
    reads, cycles = advance.shape
    is_inserted = np.zeros(advance.shape, dtype=np.bool_)
    for is_insertion, rates in ((False, errors.deletions), (True, errors.insertions)):
        for cycle in np.repeat(np.arange(cycles), random.binomial(reads, rates[mate])):
            read = random.integers(reads)
            size = 1 + random.choice(len(errors.indel_lengths), p=errors.indel_lengths)
            is_inserted[read, cycle : cycle + size] |= is_insertion
            advance[read, cycle:] += -size if is_insertion else size
    return is_inserted


def _draw_qualities(chances: Floats, reads: int, random: Generator) -> Codes:
    quantiles = (np.arange(_QUANTILES) + 0.5) / _QUANTILES
    table = np.array([np.searchsorted(row, quantiles) for row in chances.cumsum(axis=1)], np.uint8)
    draws = random.integers(0, _QUANTILES, (reads, len(chances)), dtype=np.uint16)
    return table[np.arange(len(chances)), draws]
