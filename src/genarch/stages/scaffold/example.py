"""A genome with a family of short interspersed repeats, for the scaffold stage to read back."""

from pathlib import Path

import numpy as np

from genarch.formats.sequences import Record, write_fasta
from genarch.sequence.dna import decode, reverse_complement
from genarch.simulate.settings import VariantRates
from genarch.simulate.variants import apply_variants, draw_variants

_SEED = 2015
_REPEAT_LENGTH = 280
_REPEAT_SPACING = 2000
_COPY_DIVERGENCE = VariantRates(heterozygosity=0.015, svs_per_mb=0)


def repetitive_genome(length: int, random: np.random.Generator) -> str:
    repeat, genome = decode(random.integers(4, size=_REPEAT_LENGTH, dtype=np.uint8)), ""
    while len(genome) < length:
        spacer = random.integers(_REPEAT_SPACING // 2, _REPEAT_SPACING * 3 // 2)
        copy = apply_variants(repeat, draw_variants(repeat, _COPY_DIVERGENCE, random))
        genome += decode(random.integers(4, size=spacer, dtype=np.uint8))
        genome += reverse_complement(copy) if random.random() < 0.5 else copy
    return genome[:length]


def write(directory: Path) -> None:
    random = np.random.default_rng(_SEED)
    lengths = {"chr1": 40_000, "chr2": 20_000}
    records = (
        Record(name, repetitive_genome(n, random), "synthetic") for name, n in lengths.items()
    )
    write_fasta(directory / "diploid_genome.fa", records)
