"""Every place of every mate, stored once for all the haplotypes that share the stretch."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from genarch.panel.stretches import Stretches
from genarch.sequence.arrays import Bytes, Indices, Int32s, offsets_of, pack_pairs
from genarch.sequence.reads import Reads


@dataclass(frozen=True)
class Placements:
    """Stretch s has the hits first_hits[s]:first_hits[s + 1]."""

    first_hits: Indices
    strands: Int32s  # twice the mate's row in `Reads`, plus 1 on the reverse strand
    offsets: Int32s  # of the leftmost aligned base, from the start of the stretch
    costs: Bytes
    mate_lengths: Indices

    @classmethod
    def from_hits(cls, stretches: Stretches, reads: Reads, hits: Int32s) -> Self:
        """`hits` has the columns stretch, strand, start in the text and cost, in any order."""
        stretch, strand, start, cost = hits.T
        offset = start - stretches.starts[stretch]
        order = np.argsort(pack_pairs(stretch.astype(np.int64), strand), kind="stable")
        return cls(
            first_hits=offsets_of(np.bincount(stretch, minlength=len(stretches.starts))),
            strands=strand[order],
            offsets=offset[order].astype(np.int32),
            costs=cost[order].astype(np.uint8),
            mate_lengths=reads.bases.lengths,
        )
