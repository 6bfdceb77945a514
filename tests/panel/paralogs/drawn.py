"""A locus with a panel, and the makings of genomes around it."""

import random
from functools import cache

from genarch.panel.paralogs.excerpts import Sought, find_excerpts
from genarch.panel.paralogs.selection import judge


@cache
def dna(name, length=12_000):
    return "".join(random.Random(name).choices("ACGT", k=length))


def mutated(sequence, rate, seed=0):
    rng, bases = random.Random(f"{rate} {seed}"), list(sequence)
    for position in rng.sample(range(len(bases)), round(rate * len(bases))):
        bases[position] = rng.choice("ACGT".replace(bases[position], ""))
    return "".join(bases)


LEFT, GENE, RIGHT, SPACER = dna("left"), dna("gene", 8000), dna("right"), dna("spacer", 25_000)
PANEL = [GENE, *(mutated(GENE, 0.001, seed) for seed in range(3))]
REGION = LEFT + GENE + RIGHT
PARALOG = mutated(GENE, 0.03)


def findings(reference=None, *decoys, panel=PANEL):
    """Each file is a dict of contigs."""
    sought = [Sought.of(panel)]
    files = [reference or {}, *decoys]
    return judge(panel, [find_excerpts(sought, file.items())[0] for file in files])


def in_kb(found, role):
    return [
        (f.contig, round(f.start, -3) // 1000, round(f.end, -3) // 1000)
        for f in found
        if f.role == role
    ]
