"""Reads of a paralog that the model wasn't told of.

A read is diverged if it repeats, with other reads, differences from all that is known. Reads of a
new allele are so too, but they take the place of a known allele's. A paralog's come on top of a
full depth. So the sign of a paralog is excess depth that is all diverged.
"""

from dataclasses import dataclass, replace

import numpy as np

from genarch.recruit.bait import K, panel_kmers
from genarch.sage.assignment import Template, assign
from genarch.sage.baseline import Windows, find_baseline
from genarch.sage.coverage_costs import CountLikelihood
from genarch.sage.model import TYPICAL_MISMATCH, Sample
from genarch.sage.robust import ALLELIC_COST, RobustModel, allelic
from genarch.sage.runs import best_runs
from genarch.sage.settings import RobustSettings
from genarch.sequence.arrays import Flags, Floats, Ints, distinct
from genarch.sequence.kmers import INVALID, forward_kmers, reverse_kmers
from genarch.sequence.reads import Reads
from genarch.sequence.seeds import MISSING, SeedTable

_REPEATED_SHARE = 0.08  # of the depth; and two reads at least
_NEW_KMERS, _DIVERGED_KMERS = 5, 1.2 * K  # one difference, and more than one
_BALANCING_WEIGHT = 100
_USUAL_DEVIATIONS, _ODD_DEVIATIONS, _MIN_DEVIATIONS = 0.5, 2.0, 5.0
_MATERIAL = 0.03  # of the reads
_WIDESPREAD = 0.4  # of the locus


@dataclass(frozen=True)
class Foreign:
    """Flags run over the sample's fragments."""

    is_left_out: Flags
    is_doubtful: Flags  # new, and where the depth leaves little room for it
    share: float = 0  # of the locus, on which those left out lay
    divergence: float = 0  # their median, from the nearest haplotype
    is_material: bool = False  # they are enough to have bent the call
    may_be_hidden: bool = False  # the reads that pass for a new allele may be a paralog's

    @property
    def is_widespread(self) -> bool:
        return self.share > _WIDESPREAD


def measure(sample: Sample, reads: Reads, settings: RobustSettings) -> tuple[RobustModel, Foreign]:
    """The model of the sample without its foreign reads, and what they were."""
    model = RobustModel(sample, settings)
    foreign = _find(model, reads)
    if foreign.is_widespread:  # then many more fit the locus, and an excess says little
        penalty = min(settings.unmatched_penalty, ALLELIC_COST)
        settings = replace(settings, unmatched_penalty=penalty)
    if foreign.is_left_out.any():
        model = RobustModel(replace(sample, is_foreign=foreign.is_left_out), settings)
    return model, foreign


def _find(model: RobustModel, reads: Reads) -> Foreign:
    is_left_out, is_doubtful = np.zeros((2, len(reads)), dtype=np.bool_)
    new_kmers = _new_kmers(model, reads)
    is_diverged, is_new = new_kmers >= _DIVERGED_KMERS, new_kmers >= _NEW_KMERS
    if not is_diverged.any():
        return Foreign(is_left_out, is_doubtful)
    copies = [Windows.of(model, member) for member in model.guide]
    baseline, may_be_hidden = find_baseline(model, copies, is_diverged, is_new)
    shares = []
    for copy, deviations in zip(copies, _excess(model, copies, baseline, is_diverged), strict=True):
        is_crowded = np.zeros(len(deviations), dtype=np.bool_)
        for run in best_runs(deviations - _USUAL_DEVIATIONS, _MIN_DEVIATIONS):
            is_crowded[run] = True
        shares.append(float(is_crowded.mean()))
        is_full = is_crowded | (deviations > _ODD_DEVIATIONS)
        new = copy.options.take(is_new[copy.options.reads])
        is_left_out[model.fragments[new.reads[is_crowded[new.segments]]]] = True
        is_doubtful[model.fragments[new.reads[is_full[new.segments]]]] = True
    is_left_out[model.fragments[is_new & _fit_only_in_spots(model)]] = True
    costs = model.reads.best_costs[is_left_out[model.fragments]] - model.reads.cost_of_errors / 2
    mismatches = np.median(costs) / TYPICAL_MISMATCH if len(costs) else 0
    divergence = float(mismatches / model.sample.fragment_bases.mean())
    is_material = len(costs) >= _MATERIAL * len(model.fragments)
    return Foreign(is_left_out, is_doubtful, max(shares), divergence, is_material, may_be_hidden)


def _new_kmers(model: RobustModel, reads: Reads) -> Ints:
    """For each scored read, its k-mers that no haplotype or paralog has, and other reads do."""
    inexact = np.flatnonzero(model.reads.best_costs > 0)
    mates = reads.take(model.fragments[inexact]).bases
    bases = mates.separated()
    kmers = forward_kmers(bases, K)
    panel = model.sample.panel
    known = SeedTable.of(panel_kmers(panel, model.sample.visible + panel.paralog_paths))
    at = np.flatnonzero((known.find(kmers)[0] == MISSING) & (kmers != INVALID))
    canonical = np.minimum(kmers[at], reverse_kmers(bases, K)[at])
    owners = (np.searchsorted(mates.offsets + np.arange(len(mates) + 1), at, "right") - 1) // 2
    # Mates that overlap hold a k-mer twice, and are one witness.
    seen, kinds = np.unique(canonical, return_inverse=True)
    owners, kinds = np.divmod(distinct(owners * len(seen) + kinds), max(len(seen), 1))
    is_repeated = np.bincount(kinds)[kinds] >= max(2, _REPEATED_SHARE * model.mean_depth)
    return np.bincount(inexact[owners[is_repeated]], minlength=len(model.fragments))


def _excess(
    model: RobustModel, copies: list[Windows], baseline: float, is_diverged: Flags
) -> list[Floats]:
    """The diverged reads that each window has no room for, in standard deviations.

    They first move to any window that lacks reads, as the other copy's may.
    """
    variation, templates = model.depth.variation, []
    for _, options, shape in copies:
        moving = options.take(is_diverged[options.reads] | (options.costs <= ALLELIC_COST))
        cost = CountLikelihood(variation, _BALANCING_WEIGHT)
        templates.append(Template.of(moving, baseline * shape, cost))
    flow, excess = assign(templates + model.paralog_templates, model.unmatched_in_flanks), []
    for copy, template in enumerate(templates):
        held, expected = template.options.take(flow.options[flow.copies == copy]), template.expected
        diverged = np.bincount(held.segments, is_diverged[held.reads], len(expected))
        noise = np.sqrt(expected + (variation * expected) ** 2 + 1)
        excess.append(np.minimum(diverged, flow.counts[copy] - expected) / noise)
    return excess


def _fit_only_in_spots(model: RobustModel) -> Flags:
    """The reads that fit no haplotype which has reads all along."""
    is_homeless = np.ones(len(model.fragments), dtype=np.bool_)
    for member in np.flatnonzero(model.is_covered):
        is_homeless[allelic(model.options[member]).reads] = False
    return is_homeless
