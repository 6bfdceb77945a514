"""call.json: all that the cohort tables and the report need from one sample at one locus."""

import json
from typing import Any

from genarch.errors import InputError
from genarch.formats.text import PathLike, read_text, writing

VERSION = 1
Summary = dict[str, Any]


def write_summary(path: PathLike, summary: Summary) -> None:
    with writing(path) as file:
        json.dump({"version": VERSION, **summary}, file, separators=(",", ":"))
        file.write("\n")


def read_summary(path: PathLike) -> Summary:
    text = read_text(path)
    try:
        summary = json.loads(text)
        is_newer = summary["version"] > VERSION
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{path}: not a genarch call. Delete it, and run again.") from None
    if is_newer:
        raise InputError(f"{path}: this call is from a newer genarch. Upgrade genarch.")
    return summary
