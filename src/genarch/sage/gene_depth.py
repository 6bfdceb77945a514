"""Each gene's copy number from its own reads, whatever the call.

Every instance of a gene on the panel gets an abundance, fitted by expectation-maximisation, and a
gene's copies are the sum. Fitting instances, not genes, keeps an allele that resembles another
gene from drawing that gene's reads.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from genarch.sage.model import TYPICAL_MISMATCH
from genarch.sage.robust import RobustModel

# Name, start and end, on the panel's strand.
Genes = Mapping[int, Sequence[tuple[str, int, int]]]

_MAX_HAPLOTYPES = 30
_MIN_SEGMENTS = 3
_ROUNDS = 40


class Estimate(NamedTuple):
    copies: float
    standard_error: float


class _Instance(NamedTuple):
    gene: str | None  # None for what lies between a haplotype's genes
    reads: np.ndarray
    costs: np.ndarray
    expected: float  # reads on one copy
    segments: int


def copies_by_depth(model: RobustModel, genes: Genes) -> dict[str, Estimate]:
    """Only for the genes that have some segments inside the scored interval."""
    instances = list(_instances(model, genes))
    if not instances:
        return {}
    owners = np.repeat(np.arange(len(instances)), [len(i.reads) for i in instances])
    reads = np.concatenate([instance.reads for instance in instances])
    fits = np.exp(-np.concatenate([instance.costs for instance in instances]))
    expected = np.array([instance.expected for instance in instances])
    abundances = np.ones(len(instances))
    for _ in range(_ROUNDS):
        weights = abundances[owners] * fits + 1e-30
        shares = model.shares[0][reads] * weights / np.bincount(reads, weights)[reads]
        abundances = np.bincount(owners, shares, len(instances)) / expected
    estimates = {}
    for gene in {instance.gene for instance in instances if instance.gene is not None}:
        own = [number for number, instance in enumerate(instances) if instance.gene == gene]
        segments = np.median([instances[number].segments for number in own])
        copies = float(abundances[own].sum())
        variance = max(copies, 1) / np.median(expected[own])
        variance += (max(copies, 1) * model.depth.variation) ** 2 / segments
        if segments >= _MIN_SEGMENTS:
            estimates[gene] = Estimate(copies, float(np.sqrt(variance)))
    return estimates


def _instances(model: RobustModel, genes: Genes) -> Iterator[_Instance]:
    for member in _representatives(model, genes):
        own, segments = genes[model.classes[member][0]], model.segments[member]
        options = model.options[member].take(model.options[member].costs <= 3 * TYPICAL_MISMATCH)
        middles, expected = (segments.starts + segments.ends) // 2, model.expected(member)
        labels = np.full(len(segments), len(own))
        for label, (_, start, end) in enumerate(own):
            labels[(middles >= start) & (middles < end)] = label
        for label, gene in enumerate([*(name for name, _, _ in own), None]):
            inside = labels == label
            if expected[inside].sum() > 0:
                held = options.take(inside[options.segments])
                yield _Instance(gene, held.reads, held.costs, expected[inside].sum(), inside.sum())


def _representatives(model: RobustModel, genes: Genes) -> Iterator[int]:
    """The classes that fit the sample best, and any other that brings a further gene."""
    seen: set[str] = set()
    ranked = np.argsort(model.alignment_only.min(axis=1), kind="stable").tolist()
    for place, member in enumerate(m for m in ranked if model.classes[m][0] in genes):
        names = {name for name, _, _ in genes[model.classes[member][0]]}
        if place < _MAX_HAPLOTYPES or not names <= seen:
            seen |= names
            yield member
