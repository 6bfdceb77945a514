"""A table of sizing errors: the columns `size` and `sd`, both in base pairs."""

import statistics
from collections import defaultdict

from genarch.errors import InputError
from genarch.formats.tables import read_table
from genarch.formats.text import PathLike


def read_sizing_table(path: PathLike) -> tuple[tuple[float, float], ...]:
    """Return (size, sd) by ascending size. Rows of one size are averaged."""
    observed = defaultdict(list)
    for row in read_table(path, ["size", "sd"]):
        size, deviation = row.number("size"), row.number("sd")
        if min(size, deviation) < 1:
            raise InputError(f"{row.where}: a value is under 1. Give size and sd in base pairs.")
        observed[size].append(deviation)
    if not observed:
        raise InputError(f"{path}: the table has no rows. Add sizes and their deviations.")
    return tuple((size, statistics.fmean(observed[size])) for size in sorted(observed))
