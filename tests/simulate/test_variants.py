from collections import Counter
from itertools import pairwise

import edlib
import numpy as np
import pytest

from genarch.simulate.settings import VariantRates
from genarch.simulate.variants import SV_KINDS, Variant, apply_variants, draw_variants
from tests.scaffold.genomes import random_dna

GENOME = random_dna(100_000, 1)


def draw(sequence=GENOME, seed=1, **rates):
    return draw_variants(sequence, VariantRates(**rates), np.random.default_rng(seed))


def test_variants_come_at_the_rates_asked_for():
    kinds = Counter(variant.kind for variant in draw(heterozygosity=0.02, svs_per_mb=0))
    assert kinds == pytest.approx({"snp": 1800, "indel": 200}, rel=0.15)


def test_each_snp_is_one_edit():
    variants = draw(GENOME[:20_000], heterozygosity=0.01, indel_share=0, svs_per_mb=0)
    changed = apply_variants(GENOME[:20_000], variants)
    assert edlib.align(changed, GENOME[:20_000])["editDistance"] == len(variants) > 100


def test_variants_of_every_kind_never_overlap_or_touch_unknown_bases():
    sequence = GENOME[:50_000] + "N" * 5000 + GENOME[50_000:]
    variants = draw(sequence, svs_per_mb=400)
    assert {variant.kind for variant in variants} == {"snp", "indel", *SV_KINDS}
    assert all(one.end <= other.start for one, other in pairwise(variants))
    assert apply_variants(sequence, variants).count("N") == 5000


def test_the_seed_decides():
    assert draw(GENOME[:5000]) == draw(GENOME[:5000]) != draw(GENOME[:5000], seed=2)


def test_applying_variants():
    variants = [Variant(1, 2, "T", "snp"), Variant(3, 3, "GG", "indel"), Variant(4, 6, "", "indel")]
    assert apply_variants("ACGTACG", variants) == "ATGGGTG"
