"""Mates whose names differ by a suffix.

`/1` and `/2` always mark mates. `.1`, `_2`, `-R1` and the like may be serial numbers, as in SRR1.1,
SRR1.2 and SRR1.3, so they mark mates only in a file whose names all end that way.
"""

import re
from collections.abc import Iterable

SEPARATORS = "/._:#|-"
_SUFFIX = re.compile(f"[{SEPARATORS}]R?[12]$")
_SLASHED = ("/1", "/2")
_MIN_PAIRS = 2


def have_suffixes(names: Iterable[str]) -> bool:
    """Whether these names, from the start of a file, end in their mates' numbers."""
    distinct = set()
    for name in names:
        if not _SUFFIX.search(name):
            return False
        distinct.add(name)
    return len(distinct) - len(set(map(without_suffix, distinct))) >= _MIN_PAIRS


def without_suffix(name: str) -> str:
    return _SUFFIX.sub("", name)


def without_slash(name: str) -> str:
    return name[:-2] if name.endswith(_SLASHED) else name
