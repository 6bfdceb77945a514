"""A gene, its alleles, and a paralog that is identical in one stretch and 2% off elsewhere."""

from functools import cache

import numpy as np

from genarch.panel.index import index_panel
from genarch.sequence.dna import reverse_complement_codes
from tests.genotyping import random_dna

LENGTH, IDENTICAL = 12_000, slice(5000, 7000)


def mutated(codes, rate, seed):
    random = np.random.default_rng(seed)
    return np.where(random.random(len(codes)) < rate, (codes + 1) % 4, codes).astype(np.uint8)


def substituted(codes, *positions):
    changed = codes.copy()
    changed[list(positions)] ^= 2
    return changed


GENE = random_dna(LENGTH, 13)
ALLELES = {f"a{n}": mutated(GENE, 0.0015, n) for n in range(6)}
DIVERSE = {f"d{n}": mutated(GENE, 0.008, n) for n in range(6)}
PARALOG = mutated(GENE, 0.02, 77)
PARALOG[IDENTICAL] = GENE[IDENTICAL]
# This allele has taken a stretch of the paralog, so only depth says who has it.
ALLELES["converted"] = ALLELES["a0"].copy()
ALLELES["converted"][1500:3500] = PARALOG[1500:3500]


def in_genome(codes, seed):
    return np.r_[random_dna(1500, seed), codes, random_dna(1500, seed + 1)]


def person(*alleles, paralogs=2, paralog=PARALOG):
    """The sequences that reads come from. An allele is a name or a sequence."""
    own = [in_genome(ALLELES[a] if isinstance(a, str) else a, 100) for a in alleles]
    return own + [in_genome(paralog, 200)] * paralogs


@cache
def gene_panel(with_paralog):
    paralogs = {"paralog": reverse_complement_codes(in_genome(PARALOG, 200))}
    return index_panel(ALLELES, 150, paralogs if with_paralog else None)
