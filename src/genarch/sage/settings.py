"""What each scoring model and the search can be told."""

from dataclasses import dataclass
from typing import Annotated, Literal

from genarch.config.settings import Amount, Count, Limits

Weight = Annotated[float, Limits(minimum=0, maximum=10000)]


@dataclass(frozen=True, kw_only=True)
class RobustTerms:
    """Settings of `model` robust, which also checks the fit of either model's call."""

    depth_weight: Weight = 200
    """The cost of one nat of coverage likelihood. A mismatch costs about 5."""
    allele_weight: Amount = 2
    """The cost of one nat of the allele term."""
    max_divergence: Annotated[float, Limits(minimum=0, maximum=0.2)] = 0.03
    """Reads further than this from every haplotype, besides errors, are left out."""
    shared_interval: bool = True
    """Score only the interval that all the panel's haplotypes share."""


@dataclass(frozen=True, kw_only=True)
class PaperTerms:
    """Settings of `model` paper. The defaults give the published score."""

    coverage_cost: Literal["quadratic", "linear", "polynomial", "poisson"] = "quadratic"
    """The cost of a segment's distance from its expected count."""
    exponent: Annotated[float, Limits(minimum=1, maximum=4)] = 2
    """The power of the `polynomial` cost. Below 1, the cost would not be convex."""
    coverage_weight: Weight = 1
    """Multiplies the coverage cost."""
    lone_mate_penalty: Annotated[int, Limits(minimum=0, maximum=5000)] = 90
    """Added to the cost of a mate that has no concordant partner."""


@dataclass(frozen=True, kw_only=True)
class _ModelSettings:
    segment_length: Annotated[int, Limits(minimum=100)] = 1000
    """Bases in a segment. For `robust` it is an average, and doubles for shallow samples."""
    unmatched_penalty: Annotated[float, Limits(minimum=0, maximum=5000)] = 100
    """The cost of leaving a read pair unmatched."""


@dataclass(frozen=True, kw_only=True)
class RobustSettings(_ModelSettings):
    max_insert: Annotated[int, Limits(minimum=1, maximum=20000)] | None = None
    """The longest concordant insert. By default, six deviations above the sample's median."""
    robust: RobustTerms = RobustTerms()


@dataclass(frozen=True, kw_only=True)
class PaperSettings(_ModelSettings):
    penalty_by_quality: bool = False
    """Scale each pair's unmatched penalty by its mean base quality over Phred 30."""
    paper: PaperTerms = PaperTerms()


@dataclass(frozen=True, kw_only=True)
class CallSettings(PaperSettings, RobustSettings):
    model: Literal["robust", "paper"] = "robust"
    """`robust` is made for real reads; `paper` is the published score."""
    min_depth: Amount = 1
    """A sample with less depth than this is a `no_call`."""
    runners_up: Count = 4
    """How many genotypes after the best get exact scores. The rest may get lower bounds."""
    max_solves: Count = 5000
    """The search stops after this many flows, and reports what it has not proven."""
