"""K-mers as strings, and repetitive DNA to take them from."""

import random

from genarch.sequence.dna import reverse_complement


def repetitive_dna(seed, length=600):
    """Pieces that recur on either strand, with homopolymers and unknown bases between them."""
    rng = random.Random(seed)
    pieces = ["".join(rng.choices("ACGT", k=rng.randrange(20, 90))) for _ in range(4)]
    pieces += [*map(reverse_complement, pieces), "N", "A" * 40, "T" * 40]
    return "".join(rng.choices(pieces, k=length))[:length]


def words(sequence, k):
    return [sequence[start : start + k] for start in range(len(sequence) - k + 1)]


def canonical(word):
    return min(word, reverse_complement(word))


def number(word):
    return -1 if "N" in word else int(word.translate(str.maketrans("ACGT", "0123")), 4)
