"""The config's `reconstruct`."""

from dataclasses import dataclass

from genarch.config.settings import Whole
from genarch.reconstruct.settings import RefineSettings
from genarch.stages.genotype import settings as genotype

POSITION = 3


@dataclass(frozen=True, kw_only=True)
class Reconstruct(RefineSettings):
    """Refines each sample's called haplotypes into its own; see
    [Reconstruction](reconstruct.md)."""

    enabled: bool = False
    """Reconstruct every sample at each of its loci."""
    max_read_passes: Whole = 2
    """How often a large input may be read again for the inside of a novel insertion. Each pass
    reaches about one insert further from both ends. With 0, no input is read again."""


@dataclass(frozen=True, kw_only=True)
class Config(genotype.Config):
    reconstruct: Reconstruct = Reconstruct()

    @property
    def runs(self) -> bool:
        return super().runs and self.reconstruct.enabled
