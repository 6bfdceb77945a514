"""What an event must reach to count as resolved."""

from dataclasses import dataclass
from typing import Annotated

from genarch.config.settings import Count, Limits


@dataclass(frozen=True)
class Thresholds:
    min_size: Count = 30
    """The shortest event to report, in bases."""
    min_flank: Annotated[int, Limits(minimum=10)] = 30
    """Identical bases needed on each side of a junction."""
    min_gain: Count = 8
    """How much more of the contig the event must explain than the plain alignment, in bases."""
