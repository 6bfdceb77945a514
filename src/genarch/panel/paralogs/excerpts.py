"""One pass over a genome that keeps, for each of many loci, the places that resemble it.

A place weighs the k-mers that it shares with the panel, each divided by its copies on the contig.
So a paralog outweighs any number of Alus and LINEs, and the lightest go when room runs out.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

import numpy as np

from genarch.panel.paralogs.likeness import NO_KMERS, K, share, sketch_of, union
from genarch.sequence.arrays import Floats, Indices, coverage, ranges
from genarch.sequence.kmers import Kmers
from genarch.sequence.seeds import MISSING, SeedTable

FLANK = 10_000
_BLOCK = 1 << 20
_MOST_COPIES = 100  # of a k-mer on one contig; more make it an interspersed repeat
_WINDOW, _LEAST_HITS = 300, 5  # 90% identity gives 6 hits on average
_LEAST_WEIGHT = 3
_LONGEST_GAP = 2000
_LEAST_ROOM = 2_000_000
_ROOM_IN_HAPLOTYPES = 50
_ROOM_FOR_ALL = 1_500_000_000
_REDUNDANT_SHARE = 0.95


@dataclass(frozen=True)
class Excerpt:
    contig: str
    contig_length: int
    start: int
    end: int
    weight: float
    sequence: str  # in capitals; empty if there was no room for it


class Sought(NamedTuple):
    """What the pass needs of a panel."""

    kmers: Kmers
    longest: int

    @classmethod
    def of(cls, panel: Sequence[str]) -> Self:
        return cls(union(*(sketch_of(each).kmers for each in panel)), max(map(len, panel)))


def find_excerpts(
    loci: Sequence[Sought], contigs: Iterable[tuple[str, str]]
) -> list[list[Excerpt]]:
    """For each locus, in the order of the contigs."""
    kmers = np.concatenate([locus.kmers for locus in loci])
    order = np.argsort(kmers, kind="stable")
    owners = np.repeat(np.arange(len(loci)), [len(locus.kmers) for locus in loci])[order]
    kmers, firsts, counts = np.unique(kmers[order], return_index=True, return_counts=True)
    table = SeedTable.of(kmers)
    shelves = [_Shelf(room) for room in _rooms(loci)]
    for name, sequence in contigs:
        positions, rows, weights = _hits(sequence, table)
        hits, entries = ranges(firsts[rows], counts[rows])
        for locus, own in _grouped(hits, owners[entries]):
            for start, end, weight in _places(positions[own], weights[own], len(sequence)):
                bases = sequence[start:end].upper()
                shelves[locus].add(Excerpt(name, len(sequence), start, end, weight, bases))
    return [shelf.excerpts for shelf in shelves]


def _rooms(loci: Sequence[Sought]) -> list[int]:
    wanted = [max(_LEAST_ROOM, _ROOM_IN_HAPLOTYPES * locus.longest) for locus in loci]
    return [min(room, room * _ROOM_FOR_ALL // sum(wanted)) for room in wanted]


def _hits(sequence: str, table: SeedTable) -> tuple[Indices, Indices, Floats]:
    """The position, row in the table and weight of each k-mer that is no interspersed repeat."""
    found = [np.empty((2, 0), dtype=np.int64)]
    for at in range(0, len(sequence), _BLOCK):
        sketch = sketch_of(sequence[at : at + _BLOCK + K - 1])
        rows = table.find(sketch.kmers)[0]
        is_hit = rows != MISSING
        found.append(np.array([sketch.positions[is_hit] + at, rows[is_hit]]))
    positions, rows = np.hstack(found)
    _, kinds, counts = np.unique(rows, return_inverse=True, return_counts=True)
    is_rare = counts[kinds] <= _MOST_COPIES
    return positions[is_rare], rows[is_rare], 1 / counts[kinds[is_rare]]


def _grouped(hits: Indices, loci: Indices) -> Iterator[tuple[int, Indices]]:
    order = np.argsort(loci, kind="stable")
    present, firsts = np.unique(loci[order], return_index=True)
    return zip(present.tolist(), np.split(hits[order], firsts[1:]), strict=False)


def _places(positions: Indices, weights: Floats, length: int) -> Iterator[tuple[int, int, float]]:
    """Runs of dense hits with their flanks, joined where those overlap."""
    reach = np.searchsorted(positions, positions + _WINDOW - K, "right")
    opening = np.flatnonzero(reach - np.arange(len(reach)) >= _LEAST_HITS)
    is_dense = coverage(opening, reach[opening], len(reach))[:-1] > 0
    positions, weights = positions[is_dense], weights[is_dense]
    starts, ends, weights = _joined(positions, positions + K, weights, _LONGEST_GAP)
    heavy = weights >= _LEAST_WEIGHT
    starts, ends, weights = _joined(starts[heavy], ends[heavy], weights[heavy], 2 * FLANK)
    starts, ends = np.maximum(starts - FLANK, 0), np.minimum(ends + FLANK, length)
    return zip(starts.tolist(), ends.tolist(), weights.tolist(), strict=True)


def _joined(
    starts: Indices, ends: Indices, weights: Floats, gap: int
) -> tuple[Indices, Indices, Floats]:
    if not len(starts):
        return starts, ends, weights
    firsts = np.append(0, np.flatnonzero(starts[1:] - ends[:-1] > gap) + 1)
    return starts[firsts], np.maximum.reduceat(ends, firsts), np.add.reduceat(weights, firsts)


@dataclass
class _Shelf:
    """One locus's excerpts, of which only so many bases are held."""

    room: int
    excerpts: list[Excerpt] = field(default_factory=list)
    held: int = 0

    def add(self, excerpt: Excerpt) -> None:
        self.excerpts.append(excerpt)
        self.held += len(excerpt.sequence)
        if self.held > 2 * self.room:
            self._make_room()

    def _make_room(self) -> None:
        """Thousands of alleles of one gene must not crowd out the next, so redundant ones go."""
        self.held, seen = 0, NO_KMERS
        held = [row for row, excerpt in enumerate(self.excerpts) if excerpt.sequence]
        for row in sorted(held, key=lambda row: -self.excerpts[row].weight):
            excerpt = self.excerpts[row]
            stays = self.held < self.room
            if stays and len(excerpt.sequence) == excerpt.contig_length:
                kmers = sketch_of(excerpt.sequence).kmers
                if stays := share(kmers, seen) < _REDUNDANT_SHARE:
                    seen = union(seen, kmers)
            if stays:
                self.held += len(excerpt.sequence)
            else:
                self.excerpts[row] = replace(excerpt, sequence="")
