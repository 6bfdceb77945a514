"""Read depth, and the copy numbers that it implies.

A homotig has the diploid depth, a heterotig half of it, and a repeat more.
"""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from genarch.scaffold.contigs import Contigs
from genarch.scaffold.libraries import Library
from genarch.scaffold.spectrum import main_peak
from genarch.sequence.arrays import Flags, Floats, Ints
from genarch.sequence.dna import encode
from genarch.sequence.long_kmers import count_share
from genarch.sequence.reads import Ragged

MAX_HETEROTIG_DEPTH = 0.75  # of the diploid depth
MAX_HOMOTIG_DEPTH = 1.5
SURE_HETEROTIG_DEPTH, SURE_LENGTH = 0.65, 100
MIN_PAIRED_SHARE = 0.15
HOMOLOGY_K = 19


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


def sure_heterotigs(relative_depths: Floats, lengths: Ints) -> Flags:
    """Contigs with the depth of one copy, and the length to be sure of it."""
    return (relative_depths < SURE_HETEROTIG_DEPTH) & (lengths >= SURE_LENGTH)


def peak_depth(depths: Floats, lengths: Ints) -> float:
    """The depth of most sequence: haploid in a very heterozygous genome, and otherwise diploid."""
    covered = depths > 0
    return main_peak(depths[covered], lengths[covered]) if covered.any() else 1.0


def diploid_depth(contigs: Contigs, depths: Floats, arms: list[int]) -> float:
    """The peak depth, or twice that if much of the sequence at the peak has a homolog."""
    lengths = contigs.lengths
    peak = peak_depth(depths, lengths)
    at_peak = abs(depths / peak - 1) < 0.25
    in_bubble = np.isin(np.arange(len(contigs)), arms)
    in_bubbles = lengths[at_peak & in_bubble].sum() / max(lengths[at_peak].sum(), 1)
    sequences = list(compress(contigs.sequences, at_peak))
    is_haploid = in_bubbles > MIN_PAIRED_SHARE or _share_seen_twice(sequences) > MIN_PAIRED_SHARE
    return 2 * peak if is_haploid else peak


def _share_seen_twice(sequences: Sequence[str]) -> float:
    """Homologs share short k-mers, even if the contigs that made them a bubble were dropped."""
    kmers = count_share([Ragged.of([encode(each) for each in sequences])], HOMOLOGY_K, 0, 8)
    counts = kmers.items().counts
    return float(counts[counts == 2].sum() / max(counts.sum(), 1))
