"""A second person among the reads, by the balance of alleles.

Where a person is heterozygous in sequence that each haplotype has once, half of the reads have each
allele. A further haplotype tips that balance, and does so all along the locus. A further copy of
one part tips it too, but then the depth there is above that at the locus's ends.
"""

from typing import NamedTuple

import numpy as np

from genarch.mapping.base_alignment import align_mates
from genarch.sage.assignment import Options
from genarch.sage.model import Genotype
from genarch.sage.robust import ALLELIC_COST, RobustModel
from genarch.sequence.arrays import Floats, Ints, coverage
from genarch.sequence.dna import UNKNOWN
from genarch.sequence.reads import Reads

_MIN_READS = 3
_SURELY_OURS = 0.9
_MIN_SHARE = 0.04  # errors stay below this at any depth
_MINOR_SHARES = (0.07, 0.12, 0.18, 0.25)
_BALANCED, _STRAY_SITES = 0.47, 0.03  # reads like the template are caught a little more often
_NEAR_COST, _NEARLY_ALL = 2 * ALLELIC_COST, 0.8
_FULL, _COVERED = 0.6, 0.25  # of the depth
_END_SITES, _SHALLOWER = 2000, 0.76
MIN_NATS = 12


class Mixture(NamedTuple):
    nats: float  # for a further haplotype
    sites: int
    share: float  # of the reads, that the rarer allele has at the unbalanced sites
    is_local: bool = False  # only a part of the locus has more copies


def find_mixture(model: RobustModel, genotype: Genotype, reads: Reads) -> Mixture:
    positions, minor, depths = _clear_sites(model, genotype, reads)
    ends = depths[:_END_SITES], depths[-_END_SITES:]
    is_full = depths >= _FULL * model.depth.density * model.sample.depth_per_density
    is_variable = (minor >= _least(depths)) & is_full
    positions, minor, depths = positions[is_variable], minor[is_variable], depths[is_variable]
    if not len(positions):
        return Mixture(0, 0, 0)
    at_ends = min(end.mean() for end in ends)
    # Sites within an insert of each other share their reads, so each stretch counts once.
    stretches = np.unique(positions // round(model.sample.inserts.median), return_inverse=True)[1]
    balanced = _chances(minor, depths, _BALANCED) if len(genotype) == 2 else 0
    found = []
    for share in _MINOR_SHARES + (_BALANCED,) * (len(genotype) == 1):
        tipped = _chances(minor, depths, share)
        ratios = (balanced + tipped) / 2 / ((1 - _STRAY_SITES) * balanced + _STRAY_SITES * tipped)
        nats = np.bincount(stretches, np.log(ratios)) / np.bincount(stretches)
        is_odd = ratios > 2
        sites, odd_reads = int(is_odd.sum()), max(int(depths[is_odd].sum()), 1)
        is_local = bool(sites * at_ends < _SHALLOWER * odd_reads)
        found.append(
            Mixture(float(nats.sum()), sites, int(minor[is_odd].sum()) / odd_reads, is_local)
        )
    return max(found)


def _clear_sites(model: RobustModel, genotype: Genotype, reads: Reads) -> tuple[Ints, Ints, Ints]:
    """On the first haplotype: their positions, the reads of the rarer allele, and all reads."""
    is_used = model.reads.shares > _SURELY_OURS
    has_one_place = [_near_places(options, len(is_used)) == 1 for options in model.options]
    is_used &= np.mean(has_one_place, axis=0) >= _NEARLY_ALL
    for member in genotype:
        is_used &= has_one_place[member]
    member = genotype[0]
    options, places = model.options[member], model.option_places(member)
    codes = model.sample.panel.sequences[model.classes[member][0]]
    is_near = options.costs <= _NEAR_COST
    is_used, is_exact = is_used[options.reads], model.reads.best_costs[options.reads] == 0
    exact, inexact = (
        align_mates(reads, places.take(is_near & is_used & own), codes).pileup(len(codes))[
            :, :UNKNOWN
        ]
        for own in (is_exact, ~is_exact)
    )
    # Only the panel's own alleles count: others may be errors that real reads repeat.
    counts = np.sort((exact + inexact) * (exact > 0))
    minor, depths = counts[:, -2], counts[:, -2:].sum(axis=1)
    others = places.take(is_near & ~is_used)
    # Where some reads can't be used, those that can may be mostly of one allele.
    is_clear = coverage(others.lefts, others.rights, len(codes))[:-1] <= 0.1 * depths
    is_clear &= depths >= _COVERED * model.depth.density * model.sample.depth_per_density
    # The scored reads thin out towards the ends.
    segments, margin = model.segments[member], round(model.sample.inserts.median)
    inner = np.arange(segments.starts[0] + margin, segments.ends[-1] - margin)
    positions = inner[is_clear[inner]]
    return positions, minor[positions], depths[positions]


def _near_places(options: Options, reads: int) -> Ints:
    return np.bincount(options.reads[options.costs <= _NEAR_COST], minlength=reads)


def _least(depths: Ints) -> Ints:
    return np.maximum(_MIN_READS, np.ceil(_MIN_SHARE * depths).astype(np.int64))


def _chances(minor: Ints, depths: Ints, share: float) -> Floats:
    """Of so many reads of the rarer allele, given that they are enough to be seen."""
    counts = np.arange(depths.max() // 2 + 1)[:, None]
    log_factorials = np.append(0, np.cumsum(np.log(np.arange(1, depths.max() + 1))))
    rest = (depths - counts).clip(min=0)
    ways = log_factorials[depths] - log_factorials[counts] - log_factorials[rest]
    chances = sum(
        np.exp(ways + counts * np.log(p) + rest * np.log(1 - p)) for p in (share, 1 - share)
    )
    chances = (chances + 1e-300) * ((counts >= _least(depths)) & (2 * counts <= depths))
    return chances[minor, np.arange(len(minor))] / chances.sum(axis=0)
