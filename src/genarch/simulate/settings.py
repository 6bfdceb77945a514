"""The shape of simulated reads, how two haplotypes differ, and how a measured map errs."""

from dataclasses import dataclass
from typing import Annotated

from genarch.capo.settings import Errors
from genarch.config.settings import Amount, Limits


@dataclass(frozen=True, kw_only=True)
class ReadShape:
    read_length: Annotated[int, Limits(minimum=30, maximum=1000)] = 150
    """Bases in each read."""
    paired: bool = True
    """Make read pairs, or single reads."""
    insert_mean: Annotated[float, Limits(minimum=30, maximum=15000)] = 450
    """Mean fragment length, both reads included."""
    insert_sd: Amount = 80
    """Standard deviation of the fragment length."""


@dataclass(frozen=True)
class VariantRates:
    heterozygosity: Annotated[float, Limits(minimum=0, maximum=0.2)] = 0.04
    """SNPs and short indels for each base."""
    indel_share: Annotated[float, Limits(minimum=0, maximum=1)] = 0.1
    """The share of those that are indels."""
    svs_per_mb: Annotated[float, Limits(minimum=0, maximum=1000)] = 10
    """Deletions, insertions, duplications and inversions for each Mb."""
    max_sv_length: Annotated[int, Limits(minimum=50, maximum=1000000)] = 2000
    """Their lengths are log-uniform from 50 to this."""


@dataclass(frozen=True)
class MapNoise(Errors):
    """If present, simulates measuring every map. `{}` is the thesis's noise."""

    # These two have limits of their own, since a simulation may be exact.
    sizing: Annotated[float, Limits(minimum=0, maximum=10)] = Errors.sizing
    resolution: Amount = Errors.resolution
    missed_cuts: Annotated[float, Limits(minimum=0, exclusiveMaximum=1)] = 0
    """The share of sites that the enzyme misses."""
    false_cuts: Annotated[float, Limits(minimum=0, maximum=1000)] = 0
    """False cuts per megabase."""
