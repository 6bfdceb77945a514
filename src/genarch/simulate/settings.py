"""The shape of simulated reads."""

from dataclasses import dataclass
from typing import Annotated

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
