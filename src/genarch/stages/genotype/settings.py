"""The config's `samples`, `genotype` and `simulation`."""

from dataclasses import dataclass
from typing import Annotated, Literal

from genarch.config.settings import Limits
from genarch.sage.settings import CallSettings
from genarch.simulate.settings import ReadShape
from genarch.stages.panels import settings as panels

POSITION = 2


@dataclass(frozen=True, kw_only=True)
class Cleaning:
    max_depth: Annotated[float, Limits(minimum=1)] = 1000
    """Deeper samples are thinned to about this depth, and get a warning."""
    keep_duplicates: bool = False
    """Keep pairs whose mates start alike. Records flagged as duplicates are never read."""


@dataclass(frozen=True, kw_only=True)
class Genotyping(CallSettings, Cleaning):
    """How samples are genotyped."""

    mapper: Literal["auto", "bowtie2", "builtin"] = "auto"
    """`auto` takes Bowtie2 where it is installed or deployed, and else the built-in mapper."""
    max_read_length: Annotated[int, Limits(minimum=50, maximum=350)] = 250
    """Longer reads are cut to this length. A lower value maps a little faster."""


@dataclass(frozen=True, kw_only=True)
class Simulation(ReadShape):
    """The reads made for the sample sheet's `simulate` rows."""

    coverage: Annotated[float, Limits(exclusiveMinimum=0, maximum=100000)] = 30
    """Depth of all copies together, where the sample sheet gives none."""
    errors: str = "illumina"
    """`illumina`, `none`, a SAM, BAM or CRAM file to learn the errors from, or the `.json` profile
    that an earlier run learned."""
    reference: str | None = None
    """The reference of the file in `errors`, needed if it is CRAM or has no MD tags."""

    @property
    def errors_file(self) -> str | None:
        return None if self.errors in ("illumina", "none") else self.errors


@dataclass(frozen=True, kw_only=True)
class Config(panels.Config):
    section = "samples"
    samples: str | None = None
    """The sample sheet; see [Genotyping](genotype.md#the-sample-sheet)."""
    genotype: Genotyping = Genotyping()
    simulation: Simulation = Simulation()
