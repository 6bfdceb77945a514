"""How much two simulated haplotypes differ."""

from dataclasses import dataclass
from typing import Annotated

from genarch.config.settings import Limits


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
