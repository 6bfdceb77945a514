"""Telling short coding matches from conserved DNA that merely lacks stop codons.

Selection on a protein spares silent changes, which garble the frames one base to either side.
In an RNA gene or a promoter all frames are equally alike. A match's *shifted identity* is the
identity of those two frames over that of its own. Long matches are surely coding and show what
to expect; where even they show no contrast, as between strains, nothing can be told apart.
"""

import numpy as np

from genarch.combat.matches import Matches
from genarch.combat.translation import CODON, Residues
from genarch.jit import kernel

SURELY_CODING_CODONS = 100
_MIN_EXAMPLES = 20
_NO_CONTRAST = 0.85


def without_noncoding(matches: Matches) -> Matches:
    """Drop the short matches whose shifted identity is nearer 1 than that of a typical gene."""
    is_long = matches["columns"] >= SURELY_CODING_CODONS
    if is_long.sum() < _MIN_EXAMPLES or lacks_contrast(matches):
        return matches
    typical = np.median(matches["shifted_identity"][is_long])
    return matches[is_long | (matches["shifted_identity"] < (typical + 1) / 2)]


def lacks_contrast(matches: Matches) -> bool:
    """Tell whether even the long matches are as well conserved out of frame."""
    examples = matches["shifted_identity"][matches["columns"] >= SURELY_CODING_CODONS]
    return len(examples) > 0 and bool(np.median(examples) > _NO_CONTRAST)


@kernel
def shifted_identity(
    target: Residues, query: Residues, t: int, q: int, q_step: int, codons: int
) -> float:
    """Measure it along an ungapped segment that starts at sites t and q."""
    own = shifted = 0
    base = q_step // 3
    for i in range(codons):
        a, b = t + i * CODON, q + i * q_step
        own += target[a] == query[b]
        shifted += int(target[a + 2] == query[b + base]) + int(target[a - 2] == query[b - base])
    return shifted / (2 * max(own, 1))
