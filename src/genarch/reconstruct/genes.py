"""Gene annotations, lifted from the panel onto a finished haplotype.

Every annotated gene of the panel votes for places by its landmarks, on both strands. Each place
takes the gene that has the largest share of its landmarks there, so a gained or converted gene is
named for its nearest known allele.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import NamedTuple, Self

import numpy as np

from genarch.panel.index import Panel
from genarch.reconstruct.draft import Draft
from genarch.sage.gene_depth import Genes
from genarch.sequence.chaining import best_chain
from genarch.sequence.dna import Codes, reverse_complement_codes
from genarch.sequence.seeds import Sketch

_MIN_LANDMARKS = 10
_MIN_SHARE = 0.25
_MAX_PARALOGS = 64
_DIAGONAL_SLACK = 1000
_WHOLE_SPAN = 0.7


class LiftedGene(NamedTuple):
    start: int
    end: int
    gene: str
    is_whole: bool
    source: str  # the panel haplotype with the nearest allele
    share: float  # of that allele's landmarks


class _Allele(NamedTuple):
    gene: str
    source: str
    sketch: Sketch


class _Place(NamedTuple):
    share: float
    start: int  # on the strand that the allele lies on
    is_reverse: bool
    allele: _Allele


@dataclass(frozen=True)
class GeneLifter:
    alleles: list[_Allele]
    may_overlap: set[tuple[str, str]]

    @classmethod
    def of(cls, panel: Panel, genes: Genes) -> Self:
        """Among identical alleles, the first haplotype of `genes` is the source."""
        alleles: dict[tuple[str, bytes], _Allele] = {}
        may_overlap = set()
        for haplotype, own in genes.items():
            for gene, start, end in own:
                codes = panel.sequences[haplotype][start:end]
                if (key := (gene, codes.tobytes())) not in alleles:
                    alleles[key] = _Allele(gene, panel.names[haplotype], Sketch.of(codes))
            for first, second in permutations(own, 2):
                if first[0] != second[0] and _overlap_much(first[1:], second[1:]):
                    may_overlap.add((first[0], second[0]))
        return cls(list(alleles.values()), may_overlap)

    def lift(
        self, draft: Draft, name: str, own: Sequence[tuple[str, int, int]]
    ) -> list[LiftedGene]:
        """`own` are the genes of the called haplotype, whose name is `name`."""
        codes = draft.whole
        strands = {False: Sketch.of(codes), True: Sketch.of(reverse_complement_codes(codes))}
        places = [place for allele in self.alleles for place in _places(allele, strands)]
        lifted: list[LiftedGene] = []
        for place in sorted(places, key=lambda place: -place.share):
            gene, length = place.allele.gene, len(place.allele.sketch.codes)
            span = _forward(place.start, place.start + length, place.is_reverse, len(codes))
            rivals = (other for other in lifted if (gene, other.gene) not in self.may_overlap)
            if not any(_overlap_much(span, other[:2]) for other in rivals):
                lifted += _settled(place, strands[place.is_reverse].codes)
        return sorted([*lifted, *_short_genes(draft, name, own)])


def _places(allele: _Allele, strands: Mapping[bool, Sketch]) -> Iterator[_Place]:
    sketch = allele.sketch
    if len(sketch.keys) < _MIN_LANDMARKS:
        return
    slack = min(_DIAGONAL_SLACK, len(sketch.codes) // 4)
    for is_reverse, target in strands.items():
        rows, found = target.table.matches(sketch.keys, _MAX_PARALOGS)
        starts = target.positions[found] - sketch.positions[rows]
        order = np.argsort(starts, kind="stable")
        starts, rows = starts[order], rows[order]
        while len(starts) >= _MIN_SHARE * len(sketch.keys):
            ends = np.searchsorted(starts, starts + slack)
            first = int(np.argmax(ends - np.arange(len(starts))))
            voters = slice(first, ends[first])
            share = len(np.unique(rows[voters])) / len(sketch.keys)
            if share < _MIN_SHARE:
                break
            yield _Place(share, int(np.median(starts[voters])), is_reverse, allele)
            starts, rows = np.delete(starts, voters), np.delete(rows, voters)


def _settled(place: _Place, codes: Codes) -> Iterator[LiftedGene]:
    """The gene's ends, from the first and last landmarks of its chain."""
    allele, length = place.allele, len(place.allele.sketch.codes)
    offset = max(place.start - length // 2, 0)
    around = Sketch.of(codes[offset : place.start + length + length // 2])
    points = best_chain(allele.sketch, around)
    if len(points):
        (first, first_there), (last, last_there) = points[[0, -1]].tolist()
        is_whole = last - first >= _WHOLE_SPAN * int(np.ptp(allele.sketch.positions))
        start = max(offset + first_there - first * is_whole, 0)
        end = min(offset + last_there + (length - last) * is_whole, len(codes))
        span = _forward(start, end, place.is_reverse, len(codes))
        yield LiftedGene(*span, allele.gene, is_whole, allele.source, round(place.share, 3))


def _short_genes(
    draft: Draft, name: str, own: Sequence[tuple[str, int, int]]
) -> Iterator[LiftedGene]:
    """A gene with too few landmarks follows its own bases."""
    origins = draft.whole_origins
    for gene, start, end in own:
        if len(Sketch.of(draft.called[start:end]).keys) < _MIN_LANDMARKS:
            kept = np.flatnonzero((origins >= start) & (origins < end))
            if share := len(kept) / max(end - start, 1):
                span = int(kept[0]), int(kept[-1]) + 1
                yield LiftedGene(*span, gene, share >= _WHOLE_SPAN, name, round(share, 3))


def _forward(start: int, end: int, is_reverse: bool, length: int) -> tuple[int, int]:
    return (length - end, length - start) if is_reverse else (start, end)


def _overlap_much(first: Sequence[int], second: Sequence[int]) -> bool:
    overlap = min(first[1], second[1]) - max(first[0], second[0])
    return 3 * overlap > min(first[1] - first[0], second[1] - second[0])
