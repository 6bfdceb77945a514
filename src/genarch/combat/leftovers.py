"""The long open reading frames that a search left unmatched, cut out as a small genome.

Between two such genomes chance hits are rare, so a second search can afford shorter mers. It finds
the diverged genes that share no mer of the first search's length.
"""

from typing import NamedTuple

import numpy as np

from genarch.combat.matches import Matches
from genarch.combat.translation import CODON, STOP, Genome, Residues
from genarch.jit import kernel
from genarch.sequence.arrays import Flags, Ints

MIN_CODONS = 90
_MAX_MATCHED_SHARE = 0.25


class Leftovers(NamedTuple):
    """One record for each reading frame, its other five frames blank, and where it came from."""

    genome: Genome
    origins: Ints

    def restore(self, matches: Matches, side: str) -> None:
        """Move one side of the matches to the coordinates of the whole genome."""
        record = self.genome.record_of(matches, side)
        for edge in "start", "end":
            matches[f"{side}_{edge}"] += self.origins[record] - self.genome.starts[record]


def unmatched_frames(genome: Genome, matches: Matches, side: str) -> Leftovers:
    """Cut out the long stop-free stretches that the matches' `side` barely touches."""
    matched = np.zeros(len(genome.residues) // 2, dtype=np.bool_)
    for start, end in zip(matches[f"{side}_start"], matches[f"{side}_end"], strict=True):
        matched[start:end] = True
    frames = np.empty((len(genome.residues) // MIN_CODONS + 1, 2), dtype=np.int64)
    first, codons = frames[: _find_frames(genome.residues, matched, frames)].T
    edges = 3 * np.cumsum([1, *(codons + 1)])
    residues = np.full(2 * edges[-1], STOP, dtype=np.uint8)
    for source, count, start in zip(first.tolist(), codons.tolist(), edges.tolist(), strict=False):
        residues[2 * start + source % 2 :: CODON][:count] = genome.residues[source::CODON][:count]
    return Leftovers(Genome([""] * len(first), edges[:-1], 3 * codons, residues), first // 2)


@kernel
def _find_frames(residues: Residues, matched: Flags, frames: Ints) -> int:
    """List the first site and the codons of each such stretch, and return their number."""
    count = 0
    for frame in range(CODON):
        codons = matched_codons = 0
        for site in range(frame, len(residues), CODON):
            if residues[site] != STOP:
                codons += 1
                matched_codons += matched[site >> 1]
                continue
            if codons >= MIN_CODONS and matched_codons <= _MAX_MATCHED_SHARE * codons:
                frames[count, 0], frames[count, 1] = site - codons * CODON, codons
                count += 1
            codons = matched_codons = 0
    return count
