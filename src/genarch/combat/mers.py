"""Sorted mer libraries, and the pairs of sites at which two genomes share a mer.

A mer is a number in base 20, scrambled one to one by an odd multiplier. Its top bits pick its
partition; the rest sit above its site in one 64-bit entry, so a library is one sorted array.
Partitions are built and joined in turn, and only one is in memory at a time. That, and the
alphabet, set these apart from the DNA seeds of `genarch.sequence`.

Hits are regrouped into tiles of the target, so that later steps see a megabase at a time. A tile
also gets the hits in a margin on either side, and answers for the matches that start within it.
Hits beyond the memory allowance wait in a nameless scratch file. Tiles are the same whatever the
allowance, and so are the results.
"""

import math
import tempfile
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from genarch.combat.radix import radix_sort
from genarch.combat.settings import Settings
from genarch.combat.translation import CODON, STOP, Genome, Residues
from genarch.jit import kernel
from genarch.sequence.arrays import Ints

_SCRAMBLER = 0x1E3779B97F4A7C15
_HISTORY = 64  # a power of two above K + M
_BATCH = 1 << 20
TILE_BASES = 1 << 20
MARGIN_BASES = 1 << 15
_TILE, _MARGIN = 4 * TILE_BASES, 4 * MARGIN_BASES  # in marks, of which a base has four
_QUERY_BITS = 36


class Hits(NamedTuple):
    """Pairs of marked sites. A mark is 2 * site, plus 1 if the mer is new to both its J-intervals.

    Without that 1, the earlier of the two intervals already holds a copy.
    """

    target: Ints
    query: Ints


class _Partition(NamedTuple):
    number: int
    mer_bits: int
    kept_bits: int  # those that the number does not imply
    site_bits: int


def shared_mers(target: Genome, query: Genome, settings: Settings) -> Iterator[Hits]:
    """Yield in batches every hit of the mers that neither genome holds more than C times."""
    for partition in _partitions(len(target.residues), len(query.residues), settings):
        yield from _hits_of_partition(target, query, settings, partition)


def _partitions(target_sites: int, query_sites: int, settings: Settings) -> Iterator[_Partition]:
    """Use enough partitions to fit an entry in 64 bits and both libraries in half the memory."""
    mer_bits = (STOP**settings.letters).bit_length()
    site_bits = max(target_sites, query_sites).bit_length()
    library_bytes = 8 * (target_sites + query_sites) * settings.mers_per_site
    for_memory = math.ceil(math.log2(library_bytes / (settings.memory_mb * 2**20 / 2)))
    partition_bits = min(mer_bits, max(0, for_memory, mer_bits + site_bits - 63))
    kept_bits = mer_bits - partition_bits
    return (_Partition(n, mer_bits, kept_bits, site_bits) for n in range(1 << partition_bits))


def _hits_of_partition(
    target: Genome, query: Genome, settings: Settings, partition: _Partition
) -> Iterator[Hits]:
    ours, theirs = (_library(genome, settings, partition) for genome in (target, query))
    site_bits, most = partition.site_bits, settings.max_copies
    cell = 1 if settings.scheme == "I" else 2 * settings.stride
    i = j = 0
    while i < len(ours) and j < len(theirs):
        batch = np.empty((2, _BATCH + most**2), dtype=np.int64)
        i, j, count = _join(ours, theirs, i, j, site_bits, cell, most, batch)
        yield Hits(batch[0, :count], batch[1, :count])


def _library(genome: Genome, settings: Settings, partition: _Partition) -> Ints:
    gaps = settings.mers_per_site if settings.scheme == "III" else 0
    mers = len(genome.residues) * settings.mers_per_site
    count = mers >> (partition.mer_bits - partition.kept_bits)
    while True:  # a second round only where repeats crowd one partition
        entries = np.empty(count + 1, dtype=np.int64)
        count = _list_mers(genome.residues, settings.k, gaps, partition, entries)
        if count < len(entries):
            radix_sort(entries[:count])
            return entries[:count]


@kernel
def _list_mers(residues: Residues, k: int, gaps: int, partition: _Partition, entries: Ints) -> int:
    """Count the partition's mers, storing those that fit; with `gaps`, pairs of K-mers.

    Every mer is written, and kept only if it is counted, which spares an unpredictable branch.
    """
    place, last = STOP**k, len(entries) - 1
    recent = np.zeros(_HISTORY, dtype=np.int64)
    count = 0
    for frame in range(CODON):
        step = -CODON if frame & 1 else CODON
        codons = (len(residues) - frame + CODON - 1) // CODON
        site = frame + (codons - 1) * CODON if frame & 1 else frame
        mer = run = 0
        for _ in range(codons):
            if residues[site] == STOP:
                mer = run = 0
            else:
                run += 1
                mer = mer * STOP + residues[site]
                if run > k:
                    mer -= place * residues[site - k * step]
                recent[run & (_HISTORY - 1)] = mer
                if gaps == 0 and run >= k:
                    entries[min(count, last)], is_in = _entry(mer, site - (k - 1) * step, partition)
                    count += is_in
                for back in range(k, min(k + gaps, run - k + 1)):
                    pair = recent[(run - back) & (_HISTORY - 1)] * place + mer
                    first = site - (back + k - 1) * step
                    entries[min(count, last)], is_in = _entry(pair, first, partition)
                    count += is_in
            site += step
    return count


@kernel
def _entry(mer: int, site: int, partition: _Partition) -> tuple[int, bool]:
    """Return the library entry, and whether it belongs to the partition."""
    scrambled = (mer * _SCRAMBLER) & ((1 << partition.mer_bits) - 1)
    kept = scrambled & ((1 << partition.kept_bits) - 1)
    return kept << partition.site_bits | site, scrambled >> partition.kept_bits == partition.number


@kernel
def _join(
    ours: Ints, theirs: Ints, i: int, j: int, site_bits: int, cell: int, most: int, batch: Ints
) -> tuple[int, int, int]:
    """From entries i and j, fill a batch with mers of up to `most` copies; say where it ends."""
    our_marks = np.empty(most + 1, dtype=np.int64)
    their_marks = np.empty(most + 1, dtype=np.int64)
    count = 0
    while i < len(ours) and j < len(theirs) and count <= _BATCH:
        our_mer, their_mer = ours[i] >> site_bits, theirs[j] >> site_bits
        if our_mer != their_mer:
            i += our_mer < their_mer
            j += their_mer < our_mer
            continue
        i, our_copies = _mark_copies(ours, i, site_bits, cell, our_marks)
        j, their_copies = _mark_copies(theirs, j, site_bits, cell, their_marks)
        if max(our_copies, their_copies) <= most:
            for a in range(our_copies):
                for b in range(their_copies):
                    batch[0, count], batch[1, count] = our_marks[a], their_marks[b]
                    count += 1
    return i, j, count


@kernel
def _mark_copies(library: Ints, i: int, site_bits: int, cell: int, marks: Ints) -> tuple[int, int]:
    """Mark the first copy of entry i's mer in each cell, which is half a J-interval."""
    mer = library[i] >> site_bits
    copies, last_cell = 0, -2
    while i < len(library) and library[i] >> site_bits == mer:
        site = library[i] & ((1 << site_bits) - 1)
        this_cell = site // cell if cell > 1 else site
        if this_cell > last_cell and copies < len(marks):
            marks[copies] = 2 * site + (this_cell > last_cell + 1)
            copies += 1
        last_cell = this_cell
        i += 1
    return i, copies


def by_tile(
    batches: Iterable[Hits], target_bases: int, allowance: int
) -> Iterator[tuple[range, Hits]]:
    """Yield each tile's bases and hits, holding about `allowance` bytes of hits at most."""
    tiles = target_bases // TILE_BASES + 1
    held: list[list[Ints]] = [[] for _ in range(tiles)]
    spilled: list[list[tuple[int, int]]] = [[] for _ in range(tiles)]
    held_bytes = 0
    with tempfile.TemporaryFile() as scratch:
        for batch in batches:
            packed, ends = _pack_by_tile(batch.target, batch.query, tiles)
            for pieces, piece in zip(held, np.split(packed, ends[:-1]), strict=True):
                pieces.append(piece)
            held_bytes += packed.nbytes
            if held_bytes > allowance:
                for pieces, places in zip(held, spilled, strict=True):
                    places.append((scratch.tell(), scratch.write(np.concatenate(pieces).data)))
                    pieces.clear()
                held_bytes = 0
        for tile, (pieces, places) in enumerate(zip(held, spilled, strict=True)):
            for offset, size in places:
                scratch.seek(offset)
                pieces.append(np.frombuffer(scratch.read(size), dtype=np.int64))
            packed = np.concatenate([np.empty(0, dtype=np.int64), *pieces])
            pieces.clear()
            target = (packed >> _QUERY_BITS) + (tile * _TILE - _MARGIN)
            bases = range(tile * TILE_BASES, (tile + 1) * TILE_BASES)
            yield bases, Hits(target, packed & ((1 << _QUERY_BITS) - 1))


@kernel
def _pack_by_tile(target: Ints, query: Ints, tiles: int) -> tuple[Ints, Ints]:
    """Counting-sort the hits by tile, one integer each; return them and where each tile ends."""
    cursor = np.zeros(tiles + 1, dtype=np.int64)
    for mark in target:
        for tile in _tiles_of(mark, tiles):
            cursor[tile + 1] += 1
    for tile in range(tiles):
        cursor[tile + 1] += cursor[tile]
    packed = np.empty(cursor[tiles], dtype=np.int64)
    for i in range(len(target)):
        for tile in _tiles_of(target[i], tiles):
            packed[cursor[tile]] = (target[i] - tile * _TILE + _MARGIN) << _QUERY_BITS | query[i]
            cursor[tile] += 1
    return packed, cursor[:tiles]


@kernel
def _tiles_of(mark: int, tiles: int) -> range:
    return range(max(0, (mark - _MARGIN) // _TILE), min(tiles, (mark + _MARGIN) // _TILE + 1))
