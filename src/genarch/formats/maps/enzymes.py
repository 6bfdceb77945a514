"""Enzymes, as people and map files name them.

Cutting, nicking and labelling enzymes all mark a map wherever either strand spells their motif.
So an enzyme is its motif, in whichever strand's spelling sorts first.
"""

import functools
import re
from collections.abc import Collection

from genarch.errors import InputError
from genarch.sequence.dna import reverse_complement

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
    return frozenset(min(motif, reverse_complement(motif)) for motif in motifs if motif)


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


def _plain(name: str) -> str:
    return re.sub(r"[-_^\s]", "", name).lower()


@functools.cache
def _named_motifs() -> dict[str, str]:
    from Bio.Restriction.Restriction_Dictionary import rest_dict

    sites = {_plain(name): str(facts["site"]) for name, facts in rest_dict.items()}
    return sites | _LABELLING_MOTIFS
