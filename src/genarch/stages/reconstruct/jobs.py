"""The settings that one sample's reconstruction depends on."""

from typing import Any

from genarch.config.completion import Settings
from genarch.stages.genotype.cohort import Cohort

_OF_SCORING = ("sample", "locus", "depth", "max_insert", "segment_length", "unmatched_penalty")
_OF_RECRUITMENT = ("lanes", "regions", "exclude", "keep_duplicates")


def reconstruction(cohort: Cohort, wildcards: Any) -> Settings:
    scoring, recruitment = cohort.scoring(wildcards), cohort.recruitment(wildcards)
    return (
        cohort.settings["reconstruct"]
        | {key: scoring.get(key) for key in (*_OF_SCORING, "robust")}
        | {key: recruitment[key] for key in _OF_RECRUITMENT}
    )
