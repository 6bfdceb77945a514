"""Whether a panel's records are genomic haplotypes of one locus, by themselves and by the reads."""

from collections.abc import Iterator
from functools import cached_property
from itertools import combinations

import numpy as np

from genarch.mapping.pairing import mate_hits
from genarch.sage.model import TYPICAL_MISMATCH
from genarch.sequence.arrays import Indices, coverage, distinct, true_runs
from genarch.sequence.kmers import canonical_kmers
from genarch.sequence.seeds import LANDMARKS, MISSING, SeedTable, Sketch
from genarch.stages.genotype.placed import Placed

_MIN_LENGTH = 600  # a read pair with room to spare
_MIN_LANDMARKS = 15
# Shares of landmarks in common. Alleles of HLA-DRB1 go down to 0.15, and HLA-A has 0.09 with HLA-B.
_UNRELATED, _DISTANT = 0.07, 0.35
_PRESENT_SHARE, _NEW_SHARE = 0.93, 0.1  # of a record's landmarks, for the reads to hold it too
_LONGEST_TRANSCRIPT = 20_000
_MIN_JOIN_SHARE = 0.015
_MIN_SHARE_OF_ONE_JOIN = 0.06  # more than a new insertion takes of a gene


def unsuitability(placed: Placed, depth: float) -> str | None:
    """The evidence against the panel, if there is any. `depth` is that of the scored pairs."""
    return next(_Survey(placed).faults(depth), None)


class _Survey:
    def __init__(self, placed: Placed) -> None:
        self.placed, self.panel = placed, placed.locus.panel
        self.landmarks = {
            h: distinct(Sketch.of(self.panel.sequences[h]).kmers) for h in placed.visible
        }

    def faults(self, depth: float) -> Iterator[str]:
        length = np.median(self.panel.sequences.lengths[self.placed.visible])
        if length < _MIN_LENGTH:
            yield f"A typical record has {length:.0f} bases, too few to hold a read pair."
        yield from self._unrelated_records()
        if length < _LONGEST_TRANSCRIPT:
            yield from self._splicing(depth)
        yield from self._several_genes()

    def _likeness(self, first: int, second: int) -> float:
        one, other = self.landmarks[first], self.landmarks[second]
        fewest = min(len(one), len(other))
        shared = len(np.intersect1d(one, other, assume_unique=True))
        return shared / fewest if fewest >= _MIN_LANDMARKS else 1

    @cached_property
    def _seen(self) -> dict[int, Indices]:
        """Each record's landmarks that are in the reads."""
        read = SeedTable.of(
            distinct(Sketch.of(self.placed.recruited.reads.bases.separated()).kmers)
        )
        return {h: own[read.find(own)[0] != MISSING] for h, own in self.landmarks.items()}

    def _unrelated_records(self) -> Iterator[str]:
        names, records = self.panel.names, self.landmarks
        longest = max(records, key=lambda h: len(records[h]))
        if others := [h for h in records if self._likeness(longest, h) < _UNRELATED]:
            yield (
                f"{len(others):,} of the {len(records):,} records, such as {names[others[0]]}, "
                f"share next to nothing with {names[longest]}. Give each locus its own panel."
            )

    def _several_genes(self) -> Iterator[str]:
        """Related genes look like distant alleles, but the reads then hold more than two."""
        new = {
            h: seen
            for h, seen in self._seen.items()
            if len(seen) >= max(_PRESENT_SHARE * len(self.landmarks[h]), _MIN_LANDMARKS)
        }
        held = []
        while new:
            held.append(max(new, key=lambda h: len(new[h])))
            taken = new[held[-1]]
            left = {h: np.setdiff1d(own, taken, assume_unique=True) for h, own in new.items()}
            new = {h: own for h, own in left.items() if len(own) >= _NEW_SHARE * len(self._seen[h])}
        distant = (pair for pair in combinations(held, 2) if self._likeness(*pair) < _DISTANT)
        if len(held) > self.placed.subject.ploidy and (pair := next(distant, None)):
            first, second = (self.panel.names[h] for h in pair)
            yield (
                f"The reads hold {len(held)} of the records in full, and {first} and {second} are "
                "as unlike as two genes. Give each gene its own panel."
            )

    def _splicing(self, scored_depth: float) -> Iterator[str]:
        """Where exons were joined, the reads have both sides and none of them aligns across."""
        # The longest record that the reads hold: one of two exons would show a single join.
        nearest = max(self._seen, key=lambda h: 2 * len(self._seen[h]) - len(self.landmarks[h]))
        placements, depths = self.placed.placements, self._kmer_depths(nearest)
        hits = mate_hits(placements, self.panel.stretches, nearest)
        lengths = np.repeat(np.repeat(placements.mate_lengths, 2), np.diff(hits.first))
        starts, costs = hits.table.T
        # With whole pairs at the full depth, a break is a new allele whose k-mers a paralog has.
        if not len(depths) or not len(starts) or scored_depth > np.median(depths):
            return
        overhang = int(np.median(lengths)) // 5
        fits = costs <= TYPICAL_MISMATCH * overhang / 4
        spans = starts[fits] + overhang, (starts + lengths)[fits] - overhang
        crossing = coverage(*spans, len(depths))[:-1]
        is_read = np.convolve(depths >= np.median(depths) / 2, np.ones(2 * overhang + 1))
        is_join = (crossing == 0) & (is_read[overhang:][: len(depths)] > 0)
        is_join = is_join[2 * overhang : len(depths) - 2 * overhang]
        # Six times what Poisson sampling leaves uncrossed. Paralogs would inflate the median depth.
        by_chance = 6 * np.exp(-0.7 * np.percentile(depths, 25))
        joins = true_runs(is_join)
        least = _MIN_JOIN_SHARE if len(joins) > 1 else _MIN_SHARE_OF_ONE_JOIN
        if joins and is_join.mean() >= least + by_chance:
            yield (
                f"The reads cover {self.panel.names[nearest]} at {np.median(depths):.0f}x, but "
                f"break off at {len(joins)} of its points, as they do where introns were cut out. "
                "Of IPD's files, use `_gen` and not `_nuc`."
            )

    def _kmer_depths(self, haplotype: int) -> Indices:
        own = canonical_kmers(self.panel.sequences[haplotype], LANDMARKS.k)
        table, counts = SeedTable.of(own), np.zeros(len(own) + 1, dtype=np.int64)
        for _, bases in self.placed.recruited.reads.bases.batches():
            np.add.at(counts, table.find(canonical_kmers(bases.separated(), LANDMARKS.k))[0], 1)
        counts[MISSING] = 0
        return counts[table.find(own)[0]]
