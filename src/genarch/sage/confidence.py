"""How sure a call is: its Phred quality, its ties, and rivals that differ only in phase."""

from collections.abc import Mapping

import numpy as np

from genarch.sage.assignment import Assignment
from genarch.sage.gene_depth import Genes
from genarch.sage.search import TIE, Ranking
from genarch.sequence.arrays import Indices

MAX_QUALITY = 60
_CLOSE_NATS = 7  # Phred 30
_LINKAGE_DOUBT = 50
_ALLELIC_COST_OF_A_READ = 8
# Without annotation, haplotypes this close in length count as one structure.
_SAME_LENGTH = 3000


def quality(ranking: Ranking, best: Assignment) -> int:
    """Phred of the chance that another of the panel's genotypes is the right one.

    Unsolved genotypes enter at their lower bounds, so pruning can only lower the quality.
    """
    nats = (ranking.scores - ranking.scores[ranking.best]) / ranking.model.units_per_nat(best)
    odds = np.exp(-np.delete(nats, ranking.best).clip(-50, 700)).sum()
    return round(min(-10 * np.log10(max(odds / (1 + odds), 1e-300)), MAX_QUALITY))


def tied_rows(ranking: Ranking) -> Indices:
    order = ranking.order
    is_tied = ranking.scores[order] <= ranking.scores[ranking.best] + TIE
    return order[is_tied & ranking.is_exact[order]]


def close_phase_rival(
    ranking: Ranking,
    best: Assignment,
    unexplained: float,
    genes: Genes,
    structures: Mapping[int, str],
    budget: int,
) -> int | None:
    """The best genotype that deals the same content differently between two copies, if it's close.

    `unexplained` is the cost of the sample's differences from its call. If there are any, the
    person's own haplotypes are not in the panel, and a rival loses only because of the alleles
    that its structures happen to carry there. So the margin grows with it, up to what other
    alleles throughout would cost.
    """
    if ranking.model.sample.ploidy == 1:
        return None
    rivals = np.flatnonzero(_is_phase_rival(ranking, genes, structures))
    doubt = min(_LINKAGE_DOUBT * unexplained, _ALLELIC_COST_OF_A_READ * len(best.copies))
    margin = _CLOSE_NATS * ranking.model.units_per_nat(best) + doubt
    ceiling = ranking.scores[ranking.best] + margin
    ranking.settle(rivals, 1, budget, ceiling)
    close = rivals[ranking.scores[rivals] <= ceiling]
    return int(close[np.argmin(ranking.scores[close])]) if len(close) else None


def _is_phase_rival(ranking: Ranking, genes: Genes, structures: Mapping[int, str]) -> np.ndarray:
    """By the genes, and by the halves of labels like cA01~tB01 or else by length."""
    shared = ranking.model.sample.panel.shared
    haplotypes = [first for first, *_ in ranking.model.classes]
    if all("~" in structures.get(h, "") for h in haplotypes):
        is_rival = _regroups(ranking, _tallies([structures[h].split("~") for h in haplotypes]))
    else:
        is_rival = _regroups(ranking, np.diff(shared[haplotypes]), _SAME_LENGTH)
    if all(h in genes for h in haplotypes):
        inner = [
            [name for name, start, end in genes[h] if shared[h, 0] <= start and end < shared[h, 1]]
            for h in haplotypes
        ]
        is_rival |= _regroups(ranking, _tallies(inner))
    return is_rival


def _tallies(lists: list[list[str]]) -> Indices:
    names = sorted(set().union(*lists))
    return np.array([[own.count(name) for name in names] for own in lists], dtype=np.int16)


def _regroups(ranking: Ranking, content: Indices, tolerance: int = 0) -> np.ndarray:
    """Which genotypes have the call's total of `content`, from two other parts."""
    first, second = (content[members] for members in ranking.genotypes.T)
    ours, other = first[ranking.best], second[ranking.best]

    def agree(left: Indices, right: Indices) -> np.ndarray:
        return (np.abs(left - right) <= tolerance).all(axis=1)

    return agree(first + second, ours + other) & ~agree(first, ours) & ~agree(second, ours)
