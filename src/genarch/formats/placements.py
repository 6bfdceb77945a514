"""Reads placed on contigs, stored between jobs as a versioned NumPy archive."""

from typing import NamedTuple
from zipfile import BadZipFile

import numpy as np

from genarch.errors import InputError
from genarch.formats.text import PathLike, replacing
from genarch.scaffold.placement import Hits
from genarch.sequence.reads import Ragged

VERSION = 1


class Placements(NamedTuple):
    names: Ragged  # of the fragments; the mates of fragment i are reads 2i and 2i + 1
    hits: Hits


def write_placements(path: PathLike, placements: Placements) -> None:
    names, hits = placements
    rows = hits.rows()
    if abs(rows).max(initial=0) <= np.iinfo(np.int32).max:
        rows = rows.astype(np.int32)
    with replacing(path) as scratch, scratch.open("wb") as file:
        np.savez(file, version=VERSION, names=names.data, name_offsets=names.offsets, hits=rows)


def read_placements(path: PathLike) -> Placements:
    try:
        with np.load(path) as stored:
            if stored["version"] == VERSION:
                names = Ragged(stored["names"], stored["name_offsets"])
                return Placements(names, Hits.from_rows(stored["hits"]))
    except (BadZipFile, EOFError, KeyError, ValueError):
        pass
    raise InputError(f"{path}: damaged, or from another version of genarch. Delete it and rerun.")
