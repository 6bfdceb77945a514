"""The files that the stage's jobs hand on: contigs, placed reads and summaries."""

import zipfile

import numpy as np

from genarch.formats.gfa import Edge, read_gfa, write_gfa
from genarch.formats.sequences import Record
from genarch.formats.text import PathLike
from genarch.scaffold.contigs import Contigs, Overlap
from genarch.scaffold.placement import Hits
from genarch.sequence.reads import Ragged
from genarch.stages.stored import ArchiveFormat, JsonFormat

SUMMARY = JsonFormat("scaffold summary", version_key="format", indent=1)
_PLACEMENTS = ArchiveFormat("placed library", compression=zipfile.ZIP_STORED)


def write_contigs(path: PathLike, contigs: Contigs) -> None:
    depths = contigs.depths
    tags = [""] * len(contigs) if depths is None else [f"DP:f:{depth:.5g}" for depth in depths]
    edges = (Edge(source, target, -length) for source, target, length in contigs.overlaps)
    write_gfa(path, list(map(Record, contigs.names, contigs.sequences, tags)), edges)


def read_stored_contigs(path: PathLike) -> Contigs:
    """Exactly what `write_contigs` wrote."""
    records, edges = read_gfa(path)
    names, sequences, tags = map(list, zip(*records, strict=True))
    overlaps = [Overlap(source, target, -gap) for source, target, gap, _ in edges]
    depths = np.array([float(tag.removeprefix("DP:f:")) for tag in tags]) if tags[0] else None
    return Contigs(names, sequences, overlaps, depths)


def write_placements(path: PathLike, names: Ragged, hits: Hits) -> None:
    """The fragment named in row i has the reads 2i and 2i + 1."""
    rows = hits.rows()
    if abs(rows).max(initial=0) <= np.iinfo(np.int32).max:
        rows = rows.astype(np.int32)
    _PLACEMENTS.write(path, {"names": names.data, "name_offsets": names.offsets, "hits": rows})


def read_placements(path: PathLike) -> tuple[Ragged, Hits]:
    arrays = _PLACEMENTS.read(path)
    return Ragged(arrays["names"], arrays["name_offsets"]), Hits.from_rows(arrays["hits"])
