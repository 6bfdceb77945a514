"""Scores of letter pairs and gaps. A gap of n letters costs gap_open + gap_extend * (n - 1)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from genarch.errors import InputError
from genarch.sequence.arrays import Bytes, Ints

LARGEST_COST = 100  # with LONGEST_SEQUENCE, this keeps every score within 32 bits
NUCLEOTIDES = "ACGT"
UNKNOWN = "?"


@dataclass(frozen=True)
class SubstitutionMatrix:
    letters: str
    scores: tuple[tuple[int, ...], ...]  # scores[reference letter][contig letter]


@dataclass(frozen=True)
class Scoring:
    """Without a matrix the letters are DNA, with U read as T. Unknown letters always score 0."""

    match: int = 1
    mismatch: int = -3
    gap_open: int = -7
    gap_extend: int = -1
    matrix: SubstitutionMatrix | None = None

    def __post_init__(self) -> None:
        if self.match <= 0 or self.mismatch > 0:
            raise InputError(
                f"match is {self.match} and mismatch is {self.mismatch}. "
                "Give a positive match score and a mismatch score of 0 or less."
            )
        if not self.gap_open <= self.gap_extend <= 0:
            raise InputError(
                f"gap open is {self.gap_open} and gap extend is {self.gap_extend}. Give scores of "
                "0 or less, with the opening at least as costly as each extension."
            )
        if max(self.match, -self.mismatch, -self.gap_open) > LARGEST_COST:
            raise InputError(f"Scores are limited to ±{LARGEST_COST}. Scale them down.")

    @property
    def letters(self) -> str:
        return self.matrix.letters if self.matrix else NUCLEOTIDES

    @property
    def is_protein(self) -> bool:
        return not set(self.letters).isdisjoint("EFILPQ")

    @property
    def wildcard(self) -> int:
        return len(self.letters)

    @cached_property
    def table(self) -> Ints:
        """Pair scores by code, with the wildcard last."""
        if self.matrix:
            return np.pad(np.array(self.matrix.scores, np.int64), (0, 1))
        return np.pad(np.where(np.eye(len(NUCLEOTIDES)), self.match, self.mismatch), (0, 1))

    @cached_property
    def _code_of_byte(self) -> bytes:
        codes = {letter: code for code, letter in enumerate(self.letters)}
        if "T" in codes and not self.is_protein:
            codes["U"] = codes["T"]
        return bytes(codes.get(chr(byte).upper(), self.wildcard) for byte in range(256))

    @property
    def best_pair(self) -> int:
        return int(self.table.max()) if self.matrix else self.match

    def encode(self, sequence: str) -> Bytes:
        codes = sequence.encode("ascii", "replace").translate(self._code_of_byte)
        return np.frombuffer(codes, np.uint8)

    def normalised(self, sequence: str) -> str:
        """The letters as they are scored, with UNKNOWN for each wildcard."""
        letters = np.frombuffer((self.letters + UNKNOWN).encode(), np.uint8)
        return letters[self.encode(sequence)].tobytes().decode()

    def gap(self, length: int) -> int:
        return self.gap_open + self.gap_extend * (length - 1) if length else 0


def named_matrix(name: str) -> SubstitutionMatrix:
    """One of Biopython's integer matrices, such as BLOSUM62."""
    from Bio.Align import substitution_matrices

    known = [n for n in substitution_matrices.load() if n.startswith(("BLOSUM", "PAM", "NUC"))]
    if name.upper() not in known:
        raise InputError(f"There is no matrix named {name!r}. Use one of {', '.join(known)}.")
    matrix = substitution_matrices.load(name.upper())
    return SubstitutionMatrix(matrix.alphabet, tuple(tuple(map(int, row)) for row in matrix))
