import math

import numpy as np
import pytest
from Bio.Align import PairwiseAligner
from scipy.optimize import brentq

from genarch.combat.extension import (
    BLOSUM62,
    MAX_CODONS,
    Gain,
    Walk,
    composition_discount,
    extend_gapped,
    extend_ungapped,
)
from genarch.combat.translation import AMINO_ACIDS

ALIGNER = PairwiseAligner(scoring="blastp", mode="global")


def residues(peptide):
    return np.array([(AMINO_ACIDS + "*").index(letter) for letter in f"*{peptide}*"], np.uint8)


def gapped(a, b):
    rows = np.empty((2, MAX_CODONS + 1), dtype=np.int64)
    return extend_gapped(residues(a), residues(b), Walk(0, 1, len(a)), Walk(0, 1, len(b)), rows)


@pytest.mark.parametrize("seed", range(30))
def test_gapped_extension_finds_the_best_pair_of_prefixes(seed):
    random = np.random.default_rng(seed)
    letters = list(AMINO_ACIDS)
    a = "".join(random.choice(letters, 30))
    b = "".join(x if random.random() < 0.7 else random.choice(letters) for x in a)
    at, removed, added = random.integers(0, 20), *random.integers(0, 5, 2)
    b = b[:at] + "".join(random.choice(letters, added)) + b[at + removed :]
    prefixes = ((a[: i + 1], b[: j + 1]) for i in range(len(a)) for j in range(len(b)))
    gain = gapped(a, b)
    assert gain.score == max(ALIGNER.score(*pair) for pair in prefixes)
    best = ALIGNER.align(a[: gain.target_codons], b[: gain.query_codons])
    assert (gain.identical, gain.columns) in {(x.counts().identities, x.length) for x in best}


def test_gapped_extension_gives_up_in_a_long_mismatch():
    assert gapped("WW" + "D" * 40 + "W" * 30, "WW" + "L" * 40 + "W" * 30) == Gain(2, 2, 22, 2, 2)
    assert gapped("", "WW") == gapped("WW", "") == Gain(0, 0, 0, 0, 0)


@pytest.mark.parametrize(
    ("a", "b", "codons", "score"),
    [("WAW*WW", "WRW*WW", 3, 21), ("WDDDDWW", "WLLLLWW", 7, 17), ("WDDDDDWWW", "WLLLLLWWW", 1, 11)],
)
def test_ungapped_extension_ends_at_a_stop_or_a_drop(a, b, codons, score):
    gain = extend_ungapped(residues(a), residues(b), 0, 0, 1, 1)
    assert (gain.columns, gain.score) == (codons, score)


def test_the_discount_is_the_ratio_of_lambdas():
    biased = np.full(20, 0.03)
    biased[[AMINO_ACIDS.index("S"), AMINO_ACIDS.index("Q")]] = 0.23
    chance = np.outer(biased, biased)
    root = brentq(lambda x: (chance * np.exp(x * BLOSUM62)).sum() - 1, 0.01, 1)
    assert math.isclose(composition_discount(biased, biased), root / 0.3176, abs_tol=0.01)
    glutamine = np.eye(20)[AMINO_ACIDS.index("Q")]
    assert composition_discount(glutamine, glutamine) < 0.01
