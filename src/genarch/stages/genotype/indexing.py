"""A locus's panel index, and the table of the interval that its haplotypes share."""

import logging
from collections.abc import Sequence

import numpy as np

from genarch.formats.sequences import iter_sequences
from genarch.formats.tables import write_table
from genarch.formats.text import PathLike
from genarch.panel.index import index_panel
from genarch.sequence.dna import encode
from genarch.stages.genotype.archives import write_panel
from genarch.stages.panels.paralog_file import read_paralogs

log = logging.getLogger(__name__)


def write_index(
    fasta: PathLike,
    paralogs: Sequence[PathLike],
    read_length: int,
    index: PathLike,
    intervals: PathLike,
) -> None:
    haplotypes = {record.name: encode(record.sequence) for record in iter_sequences(fasta)}
    others = {p.name: encode(p.sequence) for path in paralogs for p in read_paralogs(path)}
    panel = index_panel(haplotypes, read_length, others)
    lengths = panel.sequences.lengths
    log.info(
        "%d haplotypes of %d bases hold %d in distinct stretches, and share %.0f%% of a record",
        len(panel),
        lengths.sum(),
        len(panel.stretches.text),
        100 * np.median(np.diff(panel.shared)[:, 0] / lengths),
    )
    strands = np.where(panel.is_reversed, "-", "+").tolist()
    rows = (
        (name, *panel.turned(h, *panel.shared[h]), strands[h], panel.record_length(h))
        for h, name in enumerate(panel.names)
    )
    write_table(intervals, ["haplotype", "start", "end", "strand", "length"], rows)
    write_panel(index, panel)
