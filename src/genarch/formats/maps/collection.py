"""maps.json: the maps of one tree, as digested, read and grouped into leaves."""

import json
from collections.abc import Sequence

import numpy as np

from genarch.capo.maps import Contig, RestrictionMap
from genarch.errors import InputError
from genarch.formats.text import PathLike, read_text, writing

VERSION = 1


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
    with writing(path) as file:
        json.dump({"version": VERSION, "maps": records}, file)
        file.write("\n")


def read_collection(path: PathLike) -> list[RestrictionMap]:
    stored = json.loads(read_text(path))
    if stored.get("version") != VERSION:
        raise InputError(f"{path}: written by another version of genarch. Delete it and rerun.")
    return [
        RestrictionMap(
            m["name"],
            tuple(Contig(np.array(c["sites"]), c["length"], c["circular"]) for c in m["contigs"]),
            frozenset(m["motifs"]),
            m["measured"],
        )
        for m in stored["maps"]
    ]
