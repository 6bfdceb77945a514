"""How much a simulated measurement of a map errs."""

from dataclasses import dataclass
from typing import Annotated

from genarch.capo.settings import Errors
from genarch.config.settings import Amount, Limits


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
