"""Read depth, and the copy numbers that it implies.

A homotig has the diploid depth, a heterotig half of it, and a repeat more.
"""

from collections.abc import Sequence

import numpy as np

from genarch.scaffold.arrays import Flags, Floats, Ints
from genarch.scaffold.libraries import Library
from genarch.scaffold.spectrum import main_peak

MAX_HETEROTIG_DEPTH = 0.75  # of the diploid depth
MAX_HOMOTIG_DEPTH = 1.5
MIN_SHARE_IN_BUBBLES = 0.15


def depths_from_hits(libraries: Sequence[Library], lengths: Ints) -> Floats:
    """Bases of the reads on each contig, over the places where a read could have been found."""
    depths = np.zeros(len(lengths))
    for hits in (library.hits for library in libraries):
        if not len(hits):
            continue
        contig = hits.node >> 1
        on_contig = np.minimum(hits.start + hits.length, lengths[contig]) - hits.start.clip(0)
        least = np.quantile(on_contig, 0.001)
        places = np.maximum(lengths[contig] + hits.length - 2 * least + 1, 1)
        depths += np.bincount(contig, hits.length / places, len(lengths))
    return depths


def diploid_depth(depths: Floats, lengths: Ints, in_bubble: Flags) -> float:
    """The depth of most sequence, or twice that if much of it lies in the arms of bubbles."""
    covered = depths > 0
    if not covered.any():
        return 1.0
    peak = main_peak(depths[covered], lengths[covered])
    at_peak = abs(depths / peak - 1) < 0.25
    is_haploid = lengths[at_peak & in_bubble].sum() > MIN_SHARE_IN_BUBBLES * lengths[at_peak].sum()
    return 2 * peak if is_haploid else peak
