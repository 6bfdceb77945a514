"""The one error that users see."""


class InputError(ValueError):
    """Bad input. The message names the file, the record or line, the cause and the fix."""
