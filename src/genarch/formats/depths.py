"""Contigs' depths, from their assembler's headers or from a table."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from genarch.errors import InputError
from genarch.formats.sequences import Record
from genarch.formats.tables import read_table
from genarch.formats.text import PathLike

_NUMBER = r"([0-9]{1,15}(?:\.[0-9]+)?(?:e[+-]?[0-9]{1,2})?)"
# As GFA, BCALM2, SPAdes, Velvet, MEGAHIT, Unicycler and SOAPdenovo write a mean depth.
_MEAN_DEPTH = re.compile(
    rf"(?:\b(?:dp|km):[fi]:|_cov_|\bcvg_|\b(?:multi|depth|cov)=){_NUMBER}", re.I
)
_KMER_COUNT = re.compile(rf"\bKC:i:{_NUMBER}")
_READ_COUNT = re.compile(rf"\b(?:[RF]C:i:|numreads=){_NUMBER}")


def stated_depth(record: Record, overlap: int) -> float | None:
    """A count of k-mers is spread over the bases outside one `overlap`."""
    header, length = f"{record.name} {record.description}", len(record.sequence)
    spread_over = {_MEAN_DEPTH: 1, _KMER_COUNT: length - overlap, _READ_COUNT: length}
    for pattern, places in spread_over.items():
        if match := pattern.search(header):
            return float(match[1]) / max(places, 1)
    return None


def read_depths(path: PathLike, names: Sequence[str]) -> NDArray[np.float64]:
    """A table with the columns `contig` and `depth`."""
    depths = {}
    for row in read_table(path, ["contig", "depth"]):
        if row.required("contig") in depths:
            raise InputError(f"{row.where}: '{row['contig']}' has two rows. Keep one.")
        depths[row["contig"]] = row.number("depth")
        if depths[row["contig"]] < 0:
            raise InputError(f"{row.where}: the depth is negative. Write 0 or more.")
    if missing := [name for name in names if name not in depths]:
        raise InputError(
            f"{path}: no depth for the contig '{missing[0]}' ({len(missing)} in all). "
            "Add the rows, or leave `depths` out to measure depths from the reads."
        )
    return np.array([depths[name] for name in names])
