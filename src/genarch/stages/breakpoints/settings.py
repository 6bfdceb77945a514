"""The config's `breakpoints`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Literal

from genarch.age.settings import Thresholds
from genarch.config.settings import Count, Limits, StageConfig

POSITION = 4


@dataclass(frozen=True, kw_only=True)
class Inputs:
    reference: str
    """The reference, as FASTA. It needs no index."""
    contigs: str
    """Contigs or long reads, as FASTA or FASTQ."""
    candidates: str | None = None
    """Approximate calls, as VCF, BED or BEDPE. A contig named like a call's ID belongs to it."""


@dataclass(frozen=True, kw_only=True)
class Locating:
    max_size: Count = 1000000
    """The greatest distance between an event's two breakpoints, in bases."""
    padding: Annotated[int, Limits(minimum=0, maximum=100000)] = 500
    """Reference taken on each side of a predicted breakpoint, beyond the contig's length."""
    preset: Literal["map-ont", "map-pb", "map-hifi", "asm5", "asm10", "asm20"] = "map-ont"
    """minimap2's preset for locating contigs. The default suits noisy and accurate ones."""


@dataclass(frozen=True, kw_only=True)
class ContigSet(Thresholds, Locating, Inputs):
    """An entry needs a `reference` and `contigs`."""

    batches: Literal["auto"] | Annotated[int, Limits(minimum=1, maximum=200)] = "auto"
    """Alignment jobs, from 1 to 200, or `auto` for one per 20 MB of the contigs file."""


@dataclass(frozen=True, kw_only=True)
class Config(StageConfig):
    section = "breakpoints"
    breakpoints: Mapping[str, ContigSet] = field(default_factory=dict)
