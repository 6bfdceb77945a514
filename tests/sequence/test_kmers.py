import pytest

from genarch.sequence.dna import encode, reverse_complement
from genarch.sequence.kmers import canonical_kmers, forward_kmers, reverse_kmers
from tests.sequence.plain import canonical, number, repetitive_dna, words


@pytest.mark.parametrize("k", [1, 12, 21, 31])
@pytest.mark.parametrize("length", [0, 20, 21, 600])
@pytest.mark.parametrize(
    ("kmers", "strand"),
    [(forward_kmers, str), (reverse_kmers, reverse_complement), (canonical_kmers, canonical)],
)
def test_kmers_are_their_words_in_base_four(kmers, strand, length, k):
    sequence = repetitive_dna(k, length)
    assert kmers(encode(sequence), k).tolist() == [number(strand(w)) for w in words(sequence, k)]
