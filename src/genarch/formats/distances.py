"""Square matrices of named rows, as TSV and as PHYLIP."""

import csv
import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from genarch.formats.tables import write_table
from genarch.formats.text import PathLike, writing

_PHYLIP_NAME_WIDTH = 10


def write_matrix(path: PathLike, names: Sequence[str], values: NDArray[np.float64]) -> None:
    rows = ([name, *row.tolist()] for name, row in zip(names, values, strict=True))
    write_table(path, ["name", *names], rows)


def read_matrix_values(path: PathLike) -> NDArray[np.float64]:
    """Return the numbers of a matrix that `write_matrix` wrote."""
    with Path(path).open(encoding="utf-8", newline="") as file:
        rows = csv.reader(file, delimiter="\t")
        next(rows)
        return np.array([np.array(row[1:], dtype=np.float64) for row in rows])


def write_phylip(path: PathLike, names: Sequence[str], values: NDArray[np.float64]) -> None:
    """Write relaxed PHYLIP, which is also strict PHYLIP if no name has over ten characters."""
    taken = set(names)
    with writing(path) as file:
        file.write(f"{len(names)}\n")
        for name, row in zip(names, values, strict=True):
            # PHYLIP has no quotes, so spaces and Newick's punctuation become underscores.
            safe = re.sub(r"[\s()\[\]':;,]", "_", name)
            while safe != name and safe in taken:
                safe += "_"
            taken.add(safe)
            file.write(f"{safe:<{_PHYLIP_NAME_WIDTH}} {' '.join(f'{v:.6f}' for v in row)}\n")
