"""Enzymes as recognition motifs, and the digest of a sequence with them.

Cutting, nicking and labelling enzymes all mark a map wherever either strand spells their motif.
So an enzyme is its motif, in whichever strand's spelling sorts first, and a site lies at the
motif's middle: a sequence and its reverse complement then give mirror images.
"""

import functools
import math
import re
from collections.abc import Collection, Iterable

import numpy as np
from Bio.Data.IUPACData import ambiguous_dna_complement, ambiguous_dna_values

from genarch.capo.maps import Contig
from genarch.errors import InputError

USUAL_MOTIF_BASES = 6.0

# Any other nicking enzyme has the motif of the Biopython enzyme that it is named after.
_LABELLING_MOTIFS = {"dle1": "CTTAAG", "bstnbi": "GAGTC"}
_NICKING_PREFIX = re.compile(r"^n[tb][._-]", re.IGNORECASE)
# Three definite bases keep a misspelt name, such as BamH, from passing for a motif.
_MOTIF = re.compile(r"(?=(?:.*?[ACGT]){3})[ACGTRYSWKMBDHVN]{4,50}")


def find_motifs(enzyme: str) -> frozenset[str]:
    """Return the motifs of an enzyme given by name or by motif, or none if it is neither."""
    name = _plain(_NICKING_PREFIX.sub("", enzyme.strip()))[:60]
    spelled = name.upper() if _MOTIF.fullmatch(name.upper()) else ""
    motifs = (motif.strip("N") for motif in _named_motifs().get(name, spelled).split("|"))
    return frozenset(min(motif, _other_strand(motif)) for motif in motifs if motif)


def enzyme_motifs(enzymes: Collection[str]) -> frozenset[str]:
    """Return the motifs of enzymes that a user named."""
    for enzyme in enzymes:
        if not find_motifs(enzyme):
            raise InputError(
                f"The enzyme {enzyme!r} is not known. Give a name such as BamHI, Nt.BspQI or "
                "DLE-1, or a motif of 4 to 50 IUPAC letters such as GGATCC."
            )
    return frozenset().union(*map(find_motifs, enzymes))


def stated_motifs(label: str) -> frozenset[str]:
    """Return the motifs that a map file names, or none if any part of the label is unknown."""
    motifs = [find_motifs(part) for part in re.split(r"[,+/ ]+", label.strip())]
    return frozenset().union(*motifs) if all(motifs) else frozenset()


def motif_bases(motifs: frozenset[str]) -> float:
    """Return how many bases a mutation can hit to destroy a site, averaged over sites."""
    if not motifs:
        return USUAL_MOTIF_BASES
    ordered = sorted(motifs)
    bases = np.array(
        [sum(math.log(4 / len(ambiguous_dna_values[code]), 4) for code in m) for m in ordered]
    )
    strands = np.array([len({motif, _other_strand(motif)}) for motif in ordered])
    return float(np.average(bases, weights=strands * 0.25**bases))


def digest(sequence: str, motifs: Iterable[str], circular: bool = False) -> Contig:
    """Find the motifs on both strands. An ambiguous base in the sequence matches nothing."""
    upper, sites = sequence.upper(), []
    for motif in {spelling for m in motifs for spelling in (m, _other_strand(m))}:
        pattern = re.compile("".join(f"[{ambiguous_dna_values[code]}]" for code in motif))
        text = upper + upper[: len(motif) - 1] if circular else upper
        found = pattern.search(text)
        while found:
            sites.append(found.start() + len(motif) / 2)
            found = pattern.search(text, found.start() + 1)
    return Contig.from_sites(sites, float(len(upper)), circular)


def _plain(name: str) -> str:
    return re.sub(r"[-_^\s]", "", name).lower()


def _other_strand(motif: str) -> str:
    return "".join(ambiguous_dna_complement[code] for code in reversed(motif))


@functools.cache
def _named_motifs() -> dict[str, str]:
    from Bio.Restriction.Restriction_Dictionary import rest_dict

    return {
        _plain(name): str(facts["site"]) for name, facts in rest_dict.items()
    } | _LABELLING_MOTIFS
