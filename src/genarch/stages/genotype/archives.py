"""What the stage's jobs hand on: a panel's index, the recruited reads and their placements."""

import json
import zipfile
from collections.abc import Mapping
from dataclasses import asdict, fields, is_dataclass, replace
from typing import Any

import numpy as np

from genarch.formats.tally import Clue, Tally
from genarch.formats.text import PathLike
from genarch.mapping.placements import Placements
from genarch.panel.index import Panel
from genarch.panel.stretches import Stretches
from genarch.recruit.catch import Recruited
from genarch.sequence.reads import Ragged, Reads
from genarch.stages.stored import ArchiveFormat

PANEL = ArchiveFormat("panel", version=2, compression=zipfile.ZIP_STORED)
READS = ArchiveFormat("reads")
PLACEMENTS = ArchiveFormat("placements")
_COUNTS = ("caught", "kept_share", "duplicates", "trimmed")
_NOTES = "notes.json"  # the first release passes over a name with a dot


def write_panel(path: PathLike, panel: Panel) -> None:
    PANEL.write(path, _flattened(panel))


def read_panel(path: PathLike) -> Panel:
    arrays = PANEL.read(path)
    panel = Panel(
        names=arrays["names"].tolist(),
        sequences=Ragged(**_under("sequences", arrays)),
        is_reversed=arrays["is_reversed"],
        shared=arrays["shared"],
        stretches=Stretches(**_under("stretches", arrays)),
        read_length=int(arrays["read_length"]),
    )
    if "gaps" not in arrays:  # format 1 has no gaps and no paralogs
        return panel
    names, paralogs = arrays["paralog_names"].tolist(), Ragged(**_under("paralogs", arrays))
    return replace(panel, gaps=arrays["gaps"], paralog_names=names, paralogs=paralogs)


def write_recruited(path: PathLike, by_locus: Mapping[str, Recruited]) -> None:
    arrays = {"loci": np.array(list(by_locus))}
    for number, recruited in enumerate(by_locus.values()):
        counts = {name: getattr(recruited, name) for name in _COUNTS}
        notes = {"dropped": recruited.dropped, "tally": recruited.tally and asdict(recruited.tally)}
        arrays |= _flattened(recruited.reads, f"{number}.reads.")
        arrays |= {f"{number}.{name}": np.asarray(count) for name, count in counts.items()}
        arrays[f"{number}.{_NOTES}"] = np.array(json.dumps(notes).encode())
    READS.write(path, arrays)


def read_recruited(path: PathLike, locus: str) -> Recruited:
    everything = READS.read(path)
    arrays = _under(str(everything["loci"].tolist().index(locus)), everything)
    parts = (Ragged(**_under(f"reads.{part.name}", arrays)) for part in fields(Reads))
    notes = json.loads(arrays[_NOTES].item()) if _NOTES in arrays else {}
    if stored := notes.get("tally"):
        notes["tally"] = Tally(**stored | {"clues": [Clue(*clue) for clue in stored["clues"]]})
    return Recruited(Reads(*parts), **{name: arrays[name].item() for name in _COUNTS}, **notes)


def write_placements(path: PathLike, placements: Placements) -> None:
    PLACEMENTS.write(path, _flattened(placements))


def read_placements(path: PathLike) -> Placements:
    return Placements(**PLACEMENTS.read(path))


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
