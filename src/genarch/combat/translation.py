"""A genome translated in all six frames, as one array of residues.

Records lie end to end with padding between them. A *site* is 2 * base + strand: the codon whose
leftmost base is `base`, read forwards (0) or as its reverse complement (1). The codons of one
frame are therefore `CODON` sites apart. Stop codons, unknown or masked bases and padding all
become `STOP`, which no mer and no alignment crosses.
"""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from Bio.Data import CodonTable

from genarch.combat.matches import Matches
from genarch.sequence.arrays import Bytes, Ints
from genarch.sequence.dna import Codes, reverse_complement

AMINO_ACIDS = "ARNDCQEGHILKMFPSTWYV"
STOP = len(AMINO_ACIDS)
CODON = 6
MAX_BASES = 8_000_000_000
_CHUNK = 1 << 20
Residues = Bytes  # by site


@dataclass(frozen=True)
class Genome:
    """Record i covers bases starts[i] to starts[i] + lengths[i] of the padded whole."""

    names: list[str]
    starts: Ints
    lengths: Ints
    residues: Residues

    @property
    def bases(self) -> int:
        """The bases of all records."""
        return int(self.lengths.sum())

    def record_of(self, matches: Matches, side: str) -> Ints:
        """Return the record that holds the middle of each match's `target` or `query` side."""
        middle = (matches[f"{side}_start"] + matches[f"{side}_end"]) // 2
        return np.searchsorted(self.starts, middle, side="right") - 1


def translate(records: Mapping[str, Codes], genetic_code: int = 1, grid: int = 3) -> Genome:
    """Translate encoded records. Each starts at a multiple of `grid`, after at least that gap."""
    lengths = np.array([len(bases) for bases in records.values()], dtype=np.int64)
    edges = grid * np.cumsum([1, *(-(-lengths // grid) + 1)])
    table = _codon_table(genetic_code)
    residues = np.full((edges[-1], 2), STOP, dtype=np.uint8)
    for start, bases in zip(edges[:-1], records.values(), strict=True):
        for offset in range(0, len(bases) - 2, _CHUNK):
            chunk = bases[offset : offset + _CHUNK + 2]
            codons = 25 * chunk[:-2] + 5 * chunk[1:-1] + chunk[2:]
            residues[start + offset :][: len(codons)] = table.take(codons, axis=0)
    return Genome(list(records), edges[:-1], lengths, residues.ravel())


def _codon_table(genetic_code: int) -> Bytes:
    """Return the residue on either strand for each triplet over ACGTN."""
    meaning = CodonTable.unambiguous_dna_by_id[genetic_code].forward_table
    residue = {codon: AMINO_ACIDS.index(letter) for codon, letter in meaning.items()}
    codons = map("".join, itertools.product("ACGTN", repeat=3))
    rows = [(residue.get(c, STOP), residue.get(reverse_complement(c), STOP)) for c in codons]
    return np.array(rows, dtype=np.uint8)
