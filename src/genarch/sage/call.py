"""From placed reads to a genotype call, with the evidence for it.

Whichever model ranks the genotypes, the robust one measures the sample and checks the fit.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from genarch.mapping.base_alignment import AlignedMates, align_mates
from genarch.sage import confidence
from genarch.sage.assignment import Assignment
from genarch.sage.foreign import Foreign, measure
from genarch.sage.gene_copies import GeneCopies, gene_copies
from genarch.sage.gene_depth import Genes
from genarch.sage.misfit import Misfit, find_misfits
from genarch.sage.mixture import Mixture, find_mixture
from genarch.sage.model import TYPICAL_MISMATCH, Genotype, Model, Sample
from genarch.sage.paper import PaperModel
from genarch.sage.robust import RobustModel
from genarch.sage.search import Ranking, rank
from genarch.sage.settings import CallSettings
from genarch.sage.voids import Void, find_voids
from genarch.sequence.dna import UNKNOWN, Codes
from genarch.sequence.reads import Reads

_MIN_READS = 20
_MIN_SUPPORT = 4
_CHANCE_SITES = 2  # where the flow fills a shallow spot with a paralog's reads


@dataclass(frozen=True)
class NoCall:
    measured: RobustModel
    depth: float

    @property
    def scored_reads(self) -> int:
        return len(self.measured.fragments)


@dataclass(frozen=True)
class Differences:
    error_rate: float  # substitutions for each base read
    divergence: float  # the share of sites where the sample differs from its call
    supporting_reads: int


@dataclass(frozen=True)
class Call:
    ranking: Ranking
    measured: RobustModel
    assignment: Assignment
    aligned: list[AlignedMates]  # the reads that each copy was given
    quality: int
    phase_rival: int | None  # a row of the ranking
    misfits: list[Misfit]
    genes: list[GeneCopies]
    differences: Differences
    foreign: Foreign
    mixture: Mixture
    voids: list[Void]

    @property
    def model(self) -> Model:
        return self.ranking.model

    @property
    def genotype(self) -> Genotype:
        return self.ranking.genotype(self.ranking.best)

    @property
    def haplotypes(self) -> list[int]:
        return [self.model.classes[member][0] for member in self.genotype]

    @property
    def depth(self) -> float:
        return self.measured.fitted_depth.density * self.model.sample.depth_per_density


def call_genotype(
    sample: Sample,
    reads: Reads,
    settings: CallSettings,
    genes: Genes | None = None,
    structures: Mapping[int, str] | None = None,
) -> Call | NoCall:
    measured, foreign = measure(sample, reads, settings)
    depth = measured.mean_depth
    if len(measured.fragments) < _MIN_READS or depth < settings.min_depth:
        return NoCall(measured, depth)
    model: Model = measured
    if settings.model == "paper":
        model = PaperModel(replace(sample, is_foreign=measured.reads.is_elsewhere), settings)
    ranking = rank(model, settings.runners_up + 1, settings.max_solves)
    genotype = ranking.genotype(ranking.best)
    haplotypes = [model.classes[member][0] for member in genotype]
    assignment = model.assign(genotype)
    sequences = [sample.panel.sequences[haplotype] for haplotype in haplotypes]
    aligned = [
        align_mates(reads, model.assigned_places(genotype, assignment, copy), codes)
        for copy, codes in enumerate(sequences)
    ]
    differences = _differences(aligned, sequences)
    unexplained = TYPICAL_MISMATCH * differences.supporting_reads
    rival = confidence.close_phase_rival(
        ranking, assignment, unexplained, genes or {}, structures or {}, settings.max_solves
    )
    checked = measured.genotype_of(haplotypes)
    return Call(
        ranking=ranking,
        measured=measured,
        assignment=assignment,
        aligned=aligned,
        differences=differences,
        quality=confidence.quality(ranking, assignment),
        phase_rival=rival,
        misfits=find_misfits(measured, checked, reads),
        foreign=foreign,
        mixture=find_mixture(measured, checked, reads),
        voids=list(find_voids(measured, checked[0], reads)),
        genes=gene_copies(measured, haplotypes, genes) if genes else [],
    )


def _differences(aligned: list[AlignedMates], sequences: list[Codes]) -> Differences:
    """A mismatch that four reads and 40% of a site's reads repeat is real; the rest are errors."""
    pileup = np.vstack([m.pileup(len(codes)) for m, codes in zip(aligned, sequences, strict=True)])
    reference = np.concatenate(sequences)
    pileup, reference = pileup[reference != UNKNOWN, :UNKNOWN], reference[reference != UNKNOWN]
    depths = pileup.sum(axis=1)
    pileup[np.arange(len(pileup)), reference] = 0
    is_real = pileup.max(axis=1) >= np.maximum(0.4 * depths, _MIN_SUPPORT)
    return Differences(
        error_rate=float(pileup[~is_real].sum() / max(depths[~is_real].sum(), 1)),
        divergence=float(is_real.sum() / max(np.count_nonzero(depths >= _MIN_SUPPORT), 1)),
        supporting_reads=int(pileup[is_real].sum()) * bool(is_real.sum() > _CHANCE_SITES),
    )
