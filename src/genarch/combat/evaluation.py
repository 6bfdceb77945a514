"""Matches held against annotated genes: section 5.1's measures, and the gene pairs linked.

Section 5.1 calls a conserved region true if it is exonic. Sensitivity is TP / (TP + FN) and
specificity is TP / (TP + FP). We count both in bases and, like its table, in genes and matches.
"""

import itertools
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from genarch.combat.matches import Matches
from genarch.sequence.arrays import Indices, Ints, overlaps

_RECORD_SPAN = 1 << 34  # records are laid this far apart on one axis
_Spans = tuple[Ints, Ints]


class Exons(NamedTuple):
    """A genome's coding intervals, with records and genes given by number."""

    record: Ints
    start: Ints
    end: Ints
    gene: Ints


class Accuracy(NamedTuple):
    """How one genome's side of the matches agrees with its annotation."""

    genes: int
    genes_touched: int
    matches: int
    matches_in_cds: int  # at least half of the match
    gene_sensitivity: float
    match_specificity: float
    base_sensitivity: float
    base_specificity: float


def accuracy(matches: Matches, side: str, exons: Exons) -> Accuracy:
    """Measure the matches' `target` or `query` side against that genome's exons."""
    matched, coding = _on_one_axis(matches, side, exons)
    all_coding = _union(coding)
    genes, touched = len(np.unique(exons.gene)), len(touched_genes(matches, side, exons))
    match, _, shared = _shared(matched, all_coding)
    in_cds = int((2 * np.bincount(match, shared, len(matches)) >= _lengths(matched)).sum())
    true_bases = int(_shared(_union(matched), all_coding)[2].sum())
    return Accuracy(
        genes=genes,
        genes_touched=touched,
        matches=len(matches),
        matches_in_cds=in_cds,
        gene_sensitivity=touched / max(genes, 1),
        match_specificity=in_cds / max(len(matches), 1),
        base_sensitivity=true_bases / max(int(_lengths(all_coding).sum()), 1),
        base_specificity=true_bases / max(matched_bases(matches, side), 1),
    )


def matched_bases(matches: Matches, side: str) -> int:
    """Count the bases that lie in at least one match."""
    return int(_lengths(_union(_spans(matches, side))).sum())


def touched_genes(matches: Matches, side: str, exons: Exons) -> set[int]:
    """Return the genes with an exon that some match overlaps."""
    matched, coding = _on_one_axis(matches, side, exons)
    exon, _, shared = _shared(coding, _union(matched))
    return set(exons.gene[exon[shared > 0]].tolist())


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
    matched, coding = _on_one_axis(matches, side, exons)
    match, exon, shared = _shared(matched, coding)
    inside = 2 * shared >= np.minimum(_lengths(matched)[match], _lengths(coding)[exon])
    genes = defaultdict(set)
    for index, gene in np.column_stack((match, exons.gene[exon]))[inside].tolist():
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


def _lengths(spans: _Spans) -> Ints:
    return spans[1] - spans[0]


def _shared(ours: _Spans, theirs: _Spans) -> tuple[Indices, Indices, Ints]:
    """Return the pairs of spans that may overlap, and the bases that each pair shares."""
    order = np.argsort(theirs[0], kind="stable")
    i, rank = overlaps(*ours, theirs[0][order], np.maximum.accumulate(theirs[1][order]))
    j = order[rank]
    return i, j, np.minimum(ours[1][i], theirs[1][j]) - np.maximum(ours[0][i], theirs[0][j])
