"""The digest of a sequence.

A site lies at its motif's middle, so a sequence and its reverse complement give mirror images.
"""

import math
import re
from collections.abc import Iterable

import numpy as np
from Bio.Data.IUPACData import ambiguous_dna_values

from genarch.formats.maps.records import Contig
from genarch.sequence.dna import reverse_complement

USUAL_MOTIF_BASES = 6.0


def motif_bases(motifs: frozenset[str]) -> float:
    """Return how many bases a mutation can hit to destroy a site, averaged over sites."""
    if not motifs:
        return USUAL_MOTIF_BASES
    ordered = sorted(motifs)
    bases = np.array(
        [sum(math.log(4 / len(ambiguous_dna_values[code]), 4) for code in m) for m in ordered]
    )
    strands = np.array([len({motif, reverse_complement(motif)}) for motif in ordered])
    return float(np.average(bases, weights=strands * 0.25**bases))


def digest(sequence: str, motifs: Iterable[str], circular: bool = False) -> Contig:
    """Find the motifs on both strands. An ambiguous base in the sequence matches nothing."""
    upper, sites = sequence.upper(), []
    for motif in {spelling for m in motifs for spelling in (m, reverse_complement(m))}:
        pattern = re.compile("".join(f"[{ambiguous_dna_values[code]}]" for code in motif))
        text = upper + upper[: len(motif) - 1] if circular else upper
        found = pattern.search(text)
        while found:
            sites.append(found.start() + len(motif) / 2)
            found = pattern.search(text, found.start() + 1)
    return Contig.from_sites(sites, float(len(upper)), circular)
