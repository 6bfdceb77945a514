"""Users' names as path components and wildcard values.

Anything but letters, digits and `_.+-` is percent-encoded, as is a leading `.` or `-`, so that a
name can't leave its folder or mean something to a shell.
"""

import os
import re
from collections.abc import Mapping
from typing import TypeVar
from urllib.parse import unquote

from genarch.errors import InputError

Entry = TypeVar("Entry")

MAX_PATH_NAME_BYTES = 150
PATH_NAME_PATTERN = r"[\w.+%-]+"


def path_name(name: str) -> str:
    return re.sub(r"^[.-]|[^\w.+-]", lambda match: f"%{match[0].encode().hex('%').upper()}", name)


def user_name(path_component: str) -> str:
    return unquote(path_component)


def by_path_name(section: Mapping[str, Entry]) -> dict[str, Entry]:
    """A section's entries, keyed by the wildcard value that stands for each name."""
    for name in section:
        if not 0 < len(path_name(name).encode()) <= MAX_PATH_NAME_BYTES:
            raise InputError(f"The name '{name}' is empty or too long for a folder. Change it.")
    return {path_name(name): entry for name, entry in section.items()}


def refuse_wildcards(value: object) -> None:
    """Looks through nested settings for a file that Snakemake would take for a pattern."""
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            refuse_wildcards(item)
    elif isinstance(value, str) and re.search("{.*}", value) and os.path.lexists(value):
        raise InputError(
            f"{value}: Snakemake takes braces in a path for a wildcard. Rename it, or link to it."
        )
