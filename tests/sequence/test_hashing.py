import numpy as np
import pytest

from genarch.sequence.dna import encode, reverse_complement
from genarch.sequence.hashing import kmer_hashes, window_hashes
from genarch.sequence.kmers import INVALID
from tests.sequence.plain import canonical, repetitive_dna, words


def are_one_to_one(first, second):
    return len(set(first)) == len(set(second)) == len(set(zip(first, second, strict=True)))


@pytest.mark.parametrize("k", [21, 31, 32, 51, 62])
def test_kmer_hashes_are_equal_where_the_ends_are_on_either_strand(k):
    sequence = repetitive_dna(k, 2000)
    hashes = kmer_hashes(encode(sequence), k).tolist()
    kinds = [
        None if "N" in word else frozenset(map(canonical, (word[:31], word[-31:])))
        for word in words(sequence, k)
    ]
    assert are_one_to_one(hashes, kinds)
    assert [each == INVALID for each in hashes] == [kind is None for kind in kinds]
    assert kmer_hashes(encode(reverse_complement(sequence)), k).tolist() == hashes[::-1]
    assert not len(kmer_hashes(encode(sequence[: k - 1]), k))


@pytest.mark.parametrize("seed", range(5))
def test_window_hashes_are_equal_where_the_windows_are(seed):
    sequence, random = repetitive_dna(seed), np.random.default_rng(seed)
    starts = random.integers(560, size=2000)
    ends = starts + random.integers(1, 40, 2000)
    windows = [sequence[start:end] for start, end in zip(starts, ends, strict=True)]
    assert are_one_to_one(window_hashes(encode(sequence), starts, ends).tolist(), windows)
