import numpy as np

from genarch.recruit.cleaning import adapter_free_lengths, without_duplicates
from genarch.sequence.dna import encode, reverse_complement_codes
from genarch.sequence.reads import Ragged, Reads
from tests.genotyping import random_dna


def as_reads(*mates):
    bases = Ragged.of(mates)
    return Reads(Ragged.of([b"r"] * (len(mates) // 2)), bases, bases)


def test_adapters_are_cut():
    insert, adapter, none = random_dna(90), encode("AGATCGGAAGAGC" + "ACGT" * 12), encode("")
    through = np.r_[insert, adapter], np.r_[reverse_complement_codes(insert), adapter]
    reads = as_reads(*through, through[0], none, random_dna(150, 1), random_dna(150, 2))
    assert adapter_free_lengths(reads).tolist() == [90, 90, 90, 0, 150, 150]


def test_only_pairs_count_as_duplicates():
    a, b, c, none = *(random_dna(100, seed) for seed in range(3)), encode("")
    kept = without_duplicates(as_reads(a, b, a, b, a, c, a, none, a, none))
    assert kept.bases.as_bytes() == [bytes(x) for x in (a, b, a, c, a, none, a, none)]
