"""The config's `reconstruct`."""

from dataclasses import dataclass

from genarch.config.settings import Amount, Count, Whole
from genarch.stages.genotype import settings as genotype

POSITION = 3


@dataclass(frozen=True, kw_only=True)
class Reconstruct:
    """Refines each sample's called haplotypes into its own; see
    [Reconstruction](reconstruct.md)."""

    enabled: bool = False
    """Reconstruct every sample at each of its loci."""
    penalty: Amount = 20
    """The gain in score that a change must exceed; three times this if it adds or removes 50 bases
    or more. A read pair that loses one mismatch gains about 20."""
    max_rounds: Count = 40
    """The most rounds of changes. A sample that needs more is warned `not_converged`."""
    max_read_passes: Whole = 2
    """How often a large input may be read again for the inside of a novel insertion. Each pass
    reaches about one insert further from both ends. With 0, no input is read again."""


@dataclass(frozen=True, kw_only=True)
class Config(genotype.Config):
    reconstruct: Reconstruct = Reconstruct()

    @property
    def runs(self) -> bool:
        return super().runs and self.reconstruct.enabled
