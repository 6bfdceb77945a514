"""maps.json: the maps of one tree, as digested, read and grouped into leaves."""

from collections.abc import Sequence

import numpy as np

from genarch.formats.maps.records import Contig, RestrictionMap
from genarch.formats.text import PathLike
from genarch.stages.stored import JsonFormat

_MAPS = JsonFormat("maps")


def write_collection(path: PathLike, maps: Sequence[RestrictionMap]) -> None:
    records = [
        {
            "name": m.name,
            "motifs": sorted(m.motifs),
            "measured": m.measured,
            "contigs": [
                {"length": c.length, "circular": c.circular, "sites": c.sites.tolist()}
                for c in m.contigs
            ],
        }
        for m in maps
    ]
    _MAPS.write(path, {"maps": records})


def read_collection(path: PathLike) -> list[RestrictionMap]:
    return [
        RestrictionMap(
            m["name"],
            tuple(Contig(np.array(c["sites"]), c["length"], c["circular"]) for c in m["contigs"]),
            frozenset(m["motifs"]),
            m["measured"],
        )
        for m in _MAPS.read(path)["maps"]
    ]
