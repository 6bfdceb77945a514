"""The scaffolder's settings."""

from dataclasses import dataclass
from typing import Annotated, Literal

from genarch.config.settings import Count, Limits

Classifier = Literal["mlp", "svm", "forest", "logistic", "rule"]


@dataclass(frozen=True)
class Method:
    mode: Literal["diploid", "greedy"] = "diploid"
    """`diploid`, or the paper's haploid `greedy` mode."""
    min_support: Count = 2
    """The fewest reads or pairs that make a link, or that phase two bubbles."""
    classifier: Classifier = "mlp"
    """What judges imperfect bubbles. `rule` needs no training."""
    diploid_depth: Annotated[float, Limits(exclusiveMinimum=0)] | None = None
    """The depth of homozygous contigs, in the unit of the depths. Estimated if absent."""


@dataclass(frozen=True)
class Settings(Method):
    seed: int = 0
