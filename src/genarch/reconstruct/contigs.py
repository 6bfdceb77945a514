"""Contigs and scaffolds of the poorly explained read pairs."""

import numpy as np

from genarch.reconstruct.scoring import Fit
from genarch.sage.model import TYPICAL_MISMATCH
from genarch.scaffold.unitigs import assemble
from genarch.sequence.arrays import Flags
from genarch.sequence.dna import decode, reverse_complement
from genarch.sequence.reads import Ragged, Reads

_K = 31
_MIN_PAIRS = 3
_POOR_COST = 4 * TYPICAL_MISMATCH  # beyond twice the sample's usual cost
_LONGEST_SEARCH = 1 << 20


def poorly_explained(reads: Reads, fit: Fit, is_of_paralog: Flags) -> Ragged:
    usual = np.percentile(fit.best_costs, 40)
    return reads.take(
        np.flatnonzero((fit.best_costs > 2 * usual + _POOR_COST) & ~is_of_paralog)
    ).bases


def contigs_of(mates: Ragged, depth: float | None = None) -> list[str]:
    """Unitigs. Given the diploid depth, also the scaffolds that the pairs join them into."""
    if len(mates) < 2 * _MIN_PAIRS or mates.lengths.max() < _K:
        return []
    contigs = assemble([mates], _K, min_count=2).contigs
    text = "\n".join(decode(mates[row]) for row in range(len(mates)))[:_LONGEST_SEARCH]
    read_length = int(mates.lengths.max())
    sequences = [
        _widened(unitig, text) if len(unitig) < read_length else unitig
        for unitig in contigs.sequences
        if len(unitig) >= 3 * _K // 2
    ]
    if depth and len(contigs) > 1:
        from genarch.scaffold.libraries import Library
        from genarch.scaffold.placement import ContigIndex
        from genarch.scaffold.scaffolder import Settings, scaffold

        library = Library(ContigIndex(contigs, read_length).place(mates), len(mates) // 2)
        joined = scaffold(contigs, [library], Settings(mode="greedy", diploid_depth=depth))
        sequences += [each.haplotypes[0].sequence for each in joined.scaffolds]
    return list(dict.fromkeys(min(s, reverse_complement(s)) for s in sequences))


def _widened(unitig: str, reads: str) -> str:
    """The read that holds a short unitig most centrally.

    The junction of a short tandem duplication closes a cycle, so its unitig has hardly any flanks.
    """
    best, widest = unitig, 0
    for letters in (unitig, reverse_complement(unitig)):
        at = -1
        while (at := reads.find(letters, at + 1)) >= 0:
            start, end = reads.rfind("\n", 0, at) + 1, reads.find("\n", at) % (len(reads) + 1)
            flank = min(at - start, end - at - len(letters))
            if flank > widest:
                best, widest = reads[start:end], flank
    return best
