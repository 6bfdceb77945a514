"""Matches held against annotated genes: section 5.1's measures, and the gene pairs linked.

Section 5.1 calls a conserved region true if it is exonic. Sensitivity is TP / (TP + FN) and
specificity is TP / (TP + FP). We count both in bases and, like its table, in genes and matches.
"""

import itertools
from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from genarch.combat.matches import Matches
from genarch.sequence.arrays import overlaps

_RECORD_SPAN = 1 << 34  # records are laid this far apart on one axis
_Spans = tuple[NDArray[np.int64], NDArray[np.int64]]


class Exons(NamedTuple):
    """A genome's coding intervals, with records and genes given by number."""

    record: NDArray[np.int64]
    start: NDArray[np.int64]
    end: NDArray[np.int64]
    gene: NDArray[np.int64]


@dataclass(frozen=True)
class Accuracy:
    """How one genome's side of the matches agrees with its annotation."""

    genes: int
    genes_touched: int
    matches: int
    matches_in_cds: int  # at least half of the match
    coding_bases: int  # TP + FN
    matched_bases: int  # TP + FP
    matched_coding_bases: int  # TP

    @property
    def gene_sensitivity(self) -> float:
        return self.genes_touched / max(self.genes, 1)

    @property
    def match_specificity(self) -> float:
        return self.matches_in_cds / max(self.matches, 1)

    @property
    def base_sensitivity(self) -> float:
        return self.matched_coding_bases / max(self.coding_bases, 1)

    @property
    def base_specificity(self) -> float:
        return self.matched_coding_bases / max(self.matched_bases, 1)


def accuracy(matches: Matches, side: str, exons: Exons) -> Accuracy:
    """Measure the matches' `target` or `query` side against that genome's exons."""
    matched, coding = _on_one_axis(matches, side, exons)
    all_coding = _union(coding)
    in_cds = 2 * _covered(matched, all_coding) >= matched[1] - matched[0]
    return Accuracy(
        genes=len(np.unique(exons.gene)),
        genes_touched=len(touched_genes(matches, side, exons)),
        matches=len(matches),
        matches_in_cds=int(in_cds.sum()),
        coding_bases=int((all_coding[1] - all_coding[0]).sum()),
        matched_bases=matched_bases(matches, side),
        matched_coding_bases=int(_covered(_union(matched), all_coding).sum()),
    )


def matched_bases(matches: Matches, side: str) -> int:
    """Count the bases that lie in at least one match."""
    start, end = _union(_spans(matches, side))
    return int((end - start).sum())


def touched_genes(matches: Matches, side: str, exons: Exons) -> set[int]:
    """Return the genes with an exon that some match overlaps."""
    matched, coding = _on_one_axis(matches, side, exons)
    return set(exons.gene[_covered(coding, _union(matched)) > 0].tolist())


def gene_pairs(matches: Matches, target: Exons, query: Exons) -> dict[tuple[int, int], list[int]]:
    """Return the indices of the matches that link each pair of genes."""
    ours, theirs = _genes_of(matches, "target", target), _genes_of(matches, "query", query)
    pairs = defaultdict(list)
    for match, genes in ours.items():
        for pair in itertools.product(sorted(genes), sorted(theirs.get(match, ()))):
            pairs[pair].append(match)
    return dict(pairs)


def _genes_of(matches: Matches, side: str, exons: Exons) -> dict[int, set[int]]:
    """A match lies in a gene if it and one of the exons share half of the shorter of the two."""
    (start, end), coding = _on_one_axis(matches, side, exons)
    order = np.argsort(coding[0], kind="stable")
    exon_start, exon_end = coding[0][order], coding[1][order]
    match, exon = overlaps(start, end, exon_start, np.maximum.accumulate(exon_end))
    overlap = np.minimum(end[match], exon_end[exon]) - np.maximum(start[match], exon_start[exon])
    inside = 2 * overlap >= np.minimum((end - start)[match], (exon_end - exon_start)[exon])
    genes = defaultdict(set)
    for index, gene in np.column_stack((match, exons.gene[order][exon]))[inside].tolist():
        genes[index].add(gene)
    return genes


def _on_one_axis(matches: Matches, side: str, exons: Exons) -> tuple[_Spans, _Spans]:
    origin = exons.record * _RECORD_SPAN
    return _spans(matches, side), (origin + exons.start, origin + exons.end)


def _spans(matches: Matches, side: str) -> _Spans:
    origin = matches[f"{side}_record"].astype(np.int64) * _RECORD_SPAN
    return origin + matches[f"{side}_start"], origin + matches[f"{side}_end"]


def _union(spans: _Spans) -> _Spans:
    """Merge spans into sorted ones that do not overlap."""
    start, end = np.sort(spans[0]), np.sort(spans[1])
    apart = np.flatnonzero(start[1:] > end[:-1])
    return np.concatenate((start[:1], start[apart + 1])), np.concatenate((end[apart], end[-1:]))


def _covered(spans: _Spans, union: _Spans) -> NDArray[np.int64]:
    """Count the bases of each span that lie in the union."""
    before = np.concatenate(([0], np.cumsum(union[1] - union[0])))
    last_end = np.concatenate(([0], union[1]))

    def bases_below(position: NDArray[np.int64]) -> NDArray[np.int64]:
        begun = np.searchsorted(union[0], position)
        below: NDArray[np.int64] = before[begun] - np.maximum(last_end[begun] - position, 0)
        return below

    return bases_below(spans[1]) - bases_below(spans[0])
