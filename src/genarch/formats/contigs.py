"""Contigs from FASTA or GFA, with their overlaps and whatever depths are stated."""

import re
from collections.abc import Sequence

import numpy as np

from genarch.errors import InputError
from genarch.formats.gfa import Edge, is_gfa, read_gfa, write_gfa
from genarch.formats.sequences import Record, read_sequences
from genarch.formats.tables import read_table
from genarch.formats.text import PathLike
from genarch.scaffold.arrays import Floats
from genarch.scaffold.contigs import Contigs, Overlap
from genarch.scaffold.overlaps import detect_overlaps

_NUMBER = r"([0-9]{1,15}(?:\.[0-9]+)?(?:e[+-]?[0-9]{1,2})?)"
# As GFA, BCALM2, SPAdes, Velvet, MEGAHIT, Unicycler and SOAPdenovo write a mean depth.
_MEAN_DEPTH = re.compile(
    rf"(?:\b(?:dp|km):[fi]:|_cov_|\bcvg_|\b(?:multi|depth|cov)=){_NUMBER}", re.I
)
_KMER_COUNT = re.compile(rf"\bKC:i:{_NUMBER}")
_READ_COUNT = re.compile(rf"\b(?:[RF]C:i:|numreads=){_NUMBER}")


def read_contigs(path: PathLike) -> Contigs:
    """A graph's own overlaps are used. Without any, they are looked for in the sequences."""
    records, edges = read_gfa(path) if is_gfa(path) else (read_sequences(path), [])
    sequences = [record.sequence.upper() for record in records]
    overlaps = [
        Overlap(source, target, -gap)
        for source, target, gap, _ in edges
        if -gap < min(len(sequences[source >> 1]), len(sequences[target >> 1]))
    ] or detect_overlaps(sequences)
    overlap = min((each.length for each in overlaps), default=0)
    depths = [_stated_depth(record, overlap) for record in records]
    names = [record.name for record in records]
    return Contigs(names, sequences, overlaps, None if None in depths else np.array(depths))


def read_stored_contigs(path: PathLike) -> Contigs:
    """Exactly what `write_contigs` wrote."""
    records, edges = read_gfa(path)
    names, sequences, tags = map(list, zip(*records, strict=True))
    overlaps = [Overlap(source, target, -gap) for source, target, gap, _ in edges]
    depths = np.array([float(tag.removeprefix("DP:f:")) for tag in tags]) if tags[0] else None
    return Contigs(names, sequences, overlaps, depths)


def _stated_depth(record: Record, overlap: int) -> float | None:
    header, length = f"{record.name} {record.description}", len(record.sequence)
    for pattern, places in (
        (_MEAN_DEPTH, 1),
        (_KMER_COUNT, length - overlap),
        (_READ_COUNT, length),
    ):
        if match := pattern.search(header):
            return float(match[1]) / max(places, 1)
    return None


def read_depths(path: PathLike, names: Sequence[str]) -> Floats:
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


def write_contigs(path: PathLike, contigs: Contigs) -> None:
    depths = contigs.depths
    tags = [""] * len(contigs) if depths is None else [f"DP:f:{depth:.5g}" for depth in depths]
    edges = (Edge(source, target, -length) for source, target, length in contigs.overlaps)
    write_gfa(path, list(map(Record, contigs.names, contigs.sequences, tags)), edges)
