"""The one error that users see."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """Bad input. The message names the file, the record or line, the cause and the fix."""


def nearest(word: str, valid: Iterable[str]) -> str:
    """A sentence that suggests the valid word most like `word`."""
    by_lower_case = {choice.lower(): choice for choice in valid}
    closest = difflib.get_close_matches(word.lower(), by_lower_case, n=1, cutoff=0)
    return f"Did you mean '{by_lower_case[closest[0]]}'?" if closest else ""
