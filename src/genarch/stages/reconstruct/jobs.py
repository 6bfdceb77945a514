"""The settings that one sample's reconstruction depends on."""

from dataclasses import dataclass

from genarch.config.settings import only
from genarch.sage.settings import RobustSettings
from genarch.stages.genotype.jobs import Cohort, ReadSource, Subject
from genarch.stages.reconstruct.settings import Reconstruct


@dataclass(frozen=True)
class Reconstructing:
    subject: Subject
    source: ReadSource
    keep_duplicates: bool
    model: RobustSettings
    settings: Reconstruct


def reconstructing(cohort: Cohort, own: Reconstruct, sample: str, locus: str) -> Reconstructing:
    subject, genotyping = cohort.subject(sample, locus), cohort.config.genotype
    model = only(RobustSettings, genotyping)
    return Reconstructing(subject, cohort.source(sample), genotyping.keep_duplicates, model, own)
