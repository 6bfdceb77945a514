"""genarch's own binary files: NumPy archives that carry their kind and format version."""

import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from genarch.errors import InputError
from genarch.formats.text import PathLike, replacing, require_file
from genarch.mapping.placements import Placements
from genarch.panel.index import Panel
from genarch.panel.stretches import Stretches
from genarch.recruit.catch import Recruited
from genarch.sequence.reads import Ragged, Reads

VERSIONS = {"panel": 1, "reads": 1, "placements": 1}


def write_panel(path: PathLike, panel: Panel) -> None:
    _write(path, "panel", _flattened(panel), zipfile.ZIP_STORED)


def read_panel(path: PathLike) -> Panel:
    arrays = _read(path, "panel")
    return Panel(
        names=arrays["names"].tolist(),
        sequences=Ragged(**_under("sequences", arrays)),
        is_reversed=arrays["is_reversed"],
        shared=arrays["shared"],
        stretches=Stretches(**_under("stretches", arrays)),
        read_length=int(arrays["read_length"]),
    )


def write_recruited(path: PathLike, by_locus: Mapping[str, Recruited]) -> None:
    arrays = {"loci": np.array(list(by_locus))}
    for number, recruited in enumerate(by_locus.values()):
        arrays |= _flattened(recruited, f"{number}.")
    _write(path, "reads", arrays, zipfile.ZIP_DEFLATED)


def read_recruited(path: PathLike, locus: str) -> Recruited:
    everything = _read(path, "reads")
    arrays = _under(str(everything["loci"].tolist().index(locus)), everything)
    parts = (Ragged(**_under(f"reads.{part.name}", arrays)) for part in fields(Reads))
    counts = {name: array.item() for name, array in arrays.items() if "." not in name}
    return Recruited(Reads(*parts), **counts)


def write_placements(path: PathLike, placements: Placements) -> None:
    _write(path, "placements", _flattened(placements), zipfile.ZIP_DEFLATED)


def read_placements(path: PathLike) -> Placements:
    return Placements(**_read(path, "placements"))


def _flattened(record: Any, prefix: str = "") -> dict[str, np.ndarray]:
    """A dataclass's fields as arrays, with nested ones named `outer.inner`."""
    arrays: dict[str, np.ndarray] = {}
    for field in fields(record):
        value = getattr(record, field.name)
        if is_dataclass(value):
            arrays |= _flattened(value, f"{prefix}{field.name}.")
        else:
            arrays[prefix + field.name] = np.asarray(value)
    return arrays


def _under(outer: str, arrays: Mapping[str, np.ndarray]) -> dict[str, np.ndarray]:
    prefix = f"{outer}."
    return {name.removeprefix(prefix): a for name, a in arrays.items() if name.startswith(prefix)}


def _write(path: PathLike, kind: str, arrays: Mapping[str, np.ndarray], compression: int) -> None:
    """Written by hand because NumPy's own compression is slow and has no setting."""
    header = {"kind": np.array(kind), "version": np.array(VERSIONS[kind])}
    with (
        replacing(path) as scratch,
        zipfile.ZipFile(scratch, "w", compression, compresslevel=1) as archive,
    ):
        for name, array in (header | dict(arrays)).items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                np.lib.format.write_array(member, array, allow_pickle=False)


def _read(path: PathLike, kind: str) -> dict[str, Any]:
    require_file(path)
    try:
        with np.load(path, allow_pickle=False) as archive:
            arrays = dict(archive)
        found, version = str(arrays.pop("kind")), int(arrays.pop("version"))
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile, zlib.error):
        found, version = "", 0
    if found != kind:
        raise InputError(f"{path}: not a whole genarch {kind} file. Delete it, and run again.")
    if version > VERSIONS[kind]:
        raise InputError(f"{path}: format {version} is from a newer genarch. Upgrade genarch.")
    return arrays
