"""A sample's recruited reads, placed on a locus's panel by either mapper.

Bowtie2 indexes the panel's distinct stretches and reports all hits of each mate. Pairing is left to
`mapping.pairing`, so both mappers' hits are paired by one rule.
"""

from array import array
from pathlib import Path

import numpy as np

from genarch.formats import bowtie2
from genarch.formats.sequences import Record
from genarch.formats.text import PathLike
from genarch.mapping import builtin
from genarch.mapping.placements import Placements
from genarch.panel.stretches import BAND, Stretches
from genarch.sequence.arrays import offsets_of
from genarch.sequence.dna import decode
from genarch.sequence.reads import Ragged, Reads
from genarch.stages.genotype.archives import read_panel, read_recruited, write_placements

_INDEX = "stretches"
_ALL_HITS = ("-a", "--end-to-end", "--no-head", "--no-unal", "--omit-sec-seq")
_REVERSE = 16


def map_sample(
    index: PathLike,
    recruited: PathLike,
    locus: str,
    output: PathLike,
    threads: int,
    bowtie2_index: PathLike | None = None,
) -> None:
    stretches, reads = read_panel(index).stretches, read_recruited(recruited, locus).reads
    if bowtie2_index:
        placements = map_with_bowtie2(stretches, bowtie2_index, reads, threads)
    else:
        placements = builtin.map_reads(stretches, reads, threads)
    write_placements(output, placements)


def index_for_bowtie2(stretches: Stretches, folder: PathLike) -> None:
    text = Record(_INDEX, decode(stretches.text))
    bowtie2.build_index(Path(folder, _INDEX), [text], "--offrate", "1")


def map_with_bowtie2(
    stretches: Stretches, folder: PathLike, reads: Reads, threads: int
) -> Placements:
    found = array("i")
    for line in bowtie2.align(Path(folder, _INDEX), [_numbered_mates(reads)], threads, *_ALL_HITS):
        row, flag, _, position, *_, score, _ = line.split(b"\t", 12)
        strand = 2 * int(row) + bool(int(flag) & _REVERSE)
        found.extend((strand, int(position) - 1, -int(score.removeprefix(b"AS:i:"))))
    hits = np.array(found, dtype=np.int32).reshape(-1, 3)
    owners = stretches.stretch_at[np.maximum(hits[:, 1] - BAND, 0)]
    return Placements.from_hits(stretches, reads, np.column_stack([owners, hits])[owners >= 0])


def _numbered_mates(reads: Reads) -> Reads:
    """Each mate as a single read, named by its row."""
    rows = np.flatnonzero(reads.bases.lengths)
    offsets = offsets_of(np.column_stack([reads.bases.lengths[rows], 0 * rows]).ravel())
    names = Ragged.of([b"%d" % row for row in rows.tolist()])
    return Reads(names, Ragged(reads.bases.data, offsets), Ragged(reads.qualities.data, offsets))
