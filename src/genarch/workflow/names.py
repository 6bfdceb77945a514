"""Users' names as path components and wildcard values.

Anything but letters, digits and `_.+-` is percent-encoded, as is a leading `.` or `-`, so that a
name can't leave its folder or mean something to a shell.
"""

import re
from urllib.parse import unquote

MAX_PATH_NAME_BYTES = 150
PATH_NAME_PATTERN = r"[\w.+%-]+"


def path_name(name: str) -> str:
    return re.sub(r"^[.-]|[^\w.+-]", lambda match: _percent_encoded(match[0]), name)


def user_name(path_component: str) -> str:
    return unquote(path_component)


def _percent_encoded(character: str) -> str:
    return "".join(f"%{byte:02X}" for byte in character.encode())
