"""A locus's panel index, and the table of the interval that its haplotypes share."""

import logging

import numpy as np

from genarch.formats.sequences import iter_sequences
from genarch.formats.tables import write_table
from genarch.formats.text import PathLike
from genarch.panel.index import index_panel
from genarch.sequence.dna import encode
from genarch.stages.genotype.archives import write_panel

log = logging.getLogger(__name__)


def write_index(fasta: PathLike, read_length: int, index: PathLike, intervals: PathLike) -> None:
    panel = index_panel({r.name: encode(r.sequence) for r in iter_sequences(fasta)}, read_length)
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
