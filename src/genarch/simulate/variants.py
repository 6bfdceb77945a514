"""A second haplotype: a sequence with seeded SNPs, short indels and structural variants.

Variants never overlap.
"""

from typing import NamedTuple

import numpy as np

from genarch.sequence.dna import decode, reverse_complement
from genarch.simulate.settings import VariantRates

SV_KINDS = ("deletion", "insertion", "duplication", "inversion")
MIN_SV_LENGTH = 50
MEAN_INDEL_LENGTH = 2.5
# Each base's transition is listed twice: it is twice as likely as either transversion.
SUBSTITUTES = {"A": "GGCT", "C": "TTAG", "G": "AACT", "T": "CCAG"}


class Variant(NamedTuple):
    """Bases `start` to `end` give way to `replacement`."""

    start: int
    end: int
    replacement: str
    kind: str


def draw_variants(sequence: str, rates: VariantRates, rng: np.random.Generator) -> list[Variant]:
    """Variants in order of position. None touches an unknown base."""
    is_small = rng.random(len(sequence)) < rates.heterozygosity
    large_starts = rng.integers(
        len(sequence), size=rng.poisson(rates.svs_per_mb * len(sequence) / 1e6)
    )
    large = set(large_starts.tolist())
    variants: list[Variant] = []
    for start in sorted(large.union(np.flatnonzero(is_small).tolist())):
        if (variants and start < variants[-1].end) or sequence[start] not in SUBSTITUTES:
            continue
        draw = _structural_variant if start in large else _small_variant
        variant = draw(sequence, start, rates, rng)
        if variant.end <= len(sequence) and "N" not in sequence[start : variant.end]:
            variants.append(variant)
    return variants


def _small_variant(
    sequence: str, start: int, rates: VariantRates, rng: np.random.Generator
) -> Variant:
    chance = rng.random()
    if chance >= rates.indel_share:
        return Variant(start, start + 1, SUBSTITUTES[sequence[start]][rng.integers(4)], "snp")
    length = min(int(rng.geometric(1 / MEAN_INDEL_LENGTH)), MIN_SV_LENGTH - 1)
    if chance < rates.indel_share / 2:
        return Variant(start, start + length, "", "indel")
    return Variant(start, start, _random_bases(length, rng), "indel")


def _structural_variant(
    sequence: str, start: int, rates: VariantRates, rng: np.random.Generator
) -> Variant:
    kind = SV_KINDS[rng.integers(len(SV_KINDS))]
    length = round(MIN_SV_LENGTH * (rates.max_sv_length / MIN_SV_LENGTH) ** rng.random())
    if kind == "insertion":
        return Variant(start, start, _random_bases(length, rng), kind)
    span = sequence[start : start + length]
    replacement = {"deletion": "", "duplication": 2 * span, "inversion": reverse_complement(span)}
    return Variant(start, start + length, replacement[kind], kind)


def _random_bases(length: int, rng: np.random.Generator) -> str:
    return decode(rng.integers(4, size=length, dtype=np.uint8))


def apply_variants(sequence: str, variants: list[Variant]) -> str:
    pieces, copied = [], 0
    for variant in variants:
        pieces += [sequence[copied : variant.start], variant.replacement]
        copied = variant.end
    return "".join(pieces) + sequence[copied:]
