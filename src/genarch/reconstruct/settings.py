"""What the search for changes can be told."""

from dataclasses import dataclass

from genarch.config.settings import Amount, Count


@dataclass(frozen=True, kw_only=True)
class RefineSettings:
    penalty: Amount = 20
    """The gain in score that a change must exceed; three times this if it adds or removes 50 bases
    or more. A read pair that loses one mismatch gains about 20."""
    max_rounds: Count = 40
    """The most rounds of changes. A sample that needs more is warned `not_converged`."""
