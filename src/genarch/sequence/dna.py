"""DNA as small integers: A 0, C 1, G 2, T (or U) 3, and anything else 4."""

import numpy as np
from numpy.typing import NDArray

Codes = NDArray[np.uint8]

UNKNOWN = 4
LETTERS = np.frombuffer(b"ACGTN", dtype=np.uint8)
CODE_OF_BYTE = np.full(256, UNKNOWN, dtype=np.uint8)
CODE_OF_BYTE[list(b"ACGTUacgtu")] = [0, 1, 2, 3, 3] * 2
COMPLEMENT = np.array([3, 2, 1, 0, UNKNOWN], dtype=np.uint8)

_COMPLEMENT_LETTER = str.maketrans("ACGTURYKMBDHVacgturykmbdhv", "TGCAAYRMKVHDBtgcaayrmkvhdb")


def encode(sequence: str | bytes) -> Codes:
    letters = sequence.encode("ascii", "replace") if isinstance(sequence, str) else sequence
    return np.frombuffer(bytearray(letters).translate(CODE_OF_BYTE.tobytes()), dtype=np.uint8)


def decode(codes: Codes) -> str:
    return LETTERS[codes].tobytes().decode("ascii")


def reverse_complement(sequence: str) -> str:
    """Keeps case and IUPAC codes."""
    return sequence.translate(_COMPLEMENT_LETTER)[::-1]


def reverse_complement_codes(codes: Codes) -> Codes:
    return COMPLEMENT[codes[::-1]]
