"""The config's `samples` and `genotype` and `simulation`."""

from dataclasses import dataclass
from typing import Annotated, Literal

from genarch.config.settings import Amount, Count, Limits
from genarch.stages.panels import settings as panels

POSITION = 2


@dataclass(frozen=True, kw_only=True)
class Robust:
    """Settings of `model` robust, which also checks the fit of either model's call."""

    depth_weight: Annotated[float, Limits(minimum=0, maximum=10000)] = 200
    """The cost of one nat of coverage likelihood. A mismatch costs about 5."""
    allele_weight: Amount = 2
    """The cost of one nat of the allele term."""
    max_divergence: Annotated[float, Limits(minimum=0, maximum=0.2)] = 0.03
    """Reads further than this from every haplotype, besides errors, are left out."""
    shared_interval: bool = True
    """Score only the interval that all the panel's haplotypes share."""


@dataclass(frozen=True, kw_only=True)
class Paper:
    """Settings of `model` paper. The defaults give the published score."""

    coverage_cost: Literal["quadratic", "linear", "polynomial", "poisson"] = "quadratic"
    """The cost of a segment's distance from its expected count."""
    exponent: Annotated[float, Limits(minimum=1, maximum=4)] = 2
    """The power of the `polynomial` cost. Below 1, the cost would not be convex."""
    coverage_weight: Annotated[float, Limits(minimum=0, maximum=10000)] = 1
    """Multiplies the coverage cost."""
    lone_mate_penalty: Annotated[int, Limits(minimum=0, maximum=5000)] = 90
    """Added to the cost of a mate that has no concordant partner."""


@dataclass(frozen=True, kw_only=True)
class Genotype:
    """How samples are genotyped."""

    mapper: Literal["auto", "bowtie2", "builtin"] = "auto"
    """`auto` takes Bowtie2 where it is installed or deployed, and else the built-in mapper."""
    model: Literal["robust", "paper"] = "robust"
    """`robust` is made for real reads; `paper` is the published score."""
    max_read_length: Annotated[int, Limits(minimum=50, maximum=350)] = 250
    """Longer reads are cut to this length. A lower value maps a little faster."""
    max_depth: Annotated[float, Limits(minimum=1)] = 1000
    """Deeper samples are thinned to about this depth, and get a warning."""
    keep_duplicates: bool = False
    """Keep pairs whose mates start alike. Records flagged as duplicates are never read."""
    min_depth: Amount = 1
    """A sample with less depth than this is a `no_call`."""
    max_insert: Annotated[int, Limits(minimum=1, maximum=20000)] | None = None
    """The longest concordant insert. By default, six deviations above the sample's median."""
    segment_length: Annotated[int, Limits(minimum=100)] = 1000
    """Bases in a segment. For `robust` it is an average, and doubles for shallow samples."""
    unmatched_penalty: Annotated[float, Limits(minimum=0, maximum=5000)] = 100
    """The cost of leaving a read pair unmatched."""
    penalty_by_quality: bool = False
    """Scale each pair's unmatched penalty by its mean base quality over Phred 30."""
    runners_up: Count = 4
    """How many genotypes after the best get exact scores. The rest may get lower bounds."""
    max_solves: Count = 5000
    """The search stops after this many flows, and reports what it has not proven."""
    robust: Robust = Robust()
    paper: Paper = Paper()


@dataclass(frozen=True, kw_only=True)
class Simulation:
    """The reads made for the sample sheet's `simulate` rows."""

    coverage: Annotated[float, Limits(maximum=100000, exclusiveMinimum=0)] = 30
    """Depth of all copies together, where the sample sheet gives none."""
    read_length: Annotated[int, Limits(minimum=30, maximum=1000)] = 150
    """Bases in each read."""
    paired: bool = True
    """Make read pairs, or single reads."""
    insert_mean: Annotated[float, Limits(minimum=30, maximum=15000)] = 450
    """Mean fragment length, both reads included."""
    insert_sd: Amount = 80
    """Standard deviation of the fragment length."""
    errors: str = "illumina"
    """`illumina`, `none`, a SAM, BAM or CRAM file to learn the errors from, or the `.json` profile
    that an earlier run learned."""
    reference: str | None = None
    """The reference of the file in `errors`, needed if it is CRAM or has no MD tags."""


@dataclass(frozen=True, kw_only=True)
class Config(panels.Config):
    samples: str | None = None
    """The sample sheet; see [Genotyping](genotype.md#the-sample-sheet)."""
    genotype: Genotype = Genotype()
    simulation: Simulation = Simulation()

    @property
    def runs(self) -> bool:
        return self.samples is not None
