import numpy as np
import pytest

from genarch.sequence import seeds
from genarch.sequence.dna import encode, reverse_complement
from genarch.sequence.kmers import INVALID
from genarch.sequence.seeds import LANDMARKS, MISSING, GenomeIndex, Sampling, SeedTable, Sketch
from tests.sequence.plain import canonical, number, repetitive_dna, words

DENSE = Sampling(k=11, limit=2**64 // 3)


def plain_hash(word, sampling):
    return (number(canonical(word)) * sampling.multiplier + sampling.increment) % 2**64


def sampled(sequence, sampling):
    return [
        (start, word)
        for start, word in enumerate(words(sequence, sampling.k))
        if "N" not in word and plain_hash(word, sampling) < sampling.limit
    ]


@pytest.mark.parametrize("sampling", [LANDMARKS, DENSE])
@pytest.mark.parametrize("length", [0, 15, 3000, 3001])
def test_a_sketch_holds_the_kmers_with_a_small_hash(length, sampling):
    sequence = repetitive_dna(length, length)
    sketch = Sketch.of(encode(sequence), sampling)
    found = zip(sketch.positions, sketch.kmers, sketch.is_forward, sketch.hashes, strict=True)
    assert list(found) == [
        (start, number(canonical(word)), word == canonical(word), plain_hash(word, sampling))
        for start, word in sampled(sequence, sampling)
    ]


@pytest.mark.parametrize("most", [1, 3, 1000])
@pytest.mark.parametrize("size", [0, 1, 64, 300])
def test_a_table_finds_what_a_scan_does(size, most):
    random = np.random.default_rng(size)
    pool = np.append(random.integers(2**62, size=80), [0, INVALID])
    keys, wanted = random.choice(pool, size), np.repeat(pool, 2)
    rows = [np.flatnonzero((keys == key) & (keys != INVALID)).tolist() for key in wanted]
    table = SeedTable.of(keys)
    firsts, copies = table.find(wanted, most)
    assert firsts.tolist() == [min(own, default=MISSING) for own in rows]
    assert copies.tolist() == [min(len(own), most) for own in rows]
    assert list(zip(*table.matches(wanted, most), strict=True)) == [
        (index, row) for index, own in enumerate(rows) if len(own) <= most for row in own[::-1]
    ]


@pytest.mark.parametrize("most", [4, 1000])
@pytest.mark.parametrize("seed", range(5))
def test_a_genomes_anchors_are_the_sampled_words_that_it_shares(seed, most, monkeypatch):
    monkeypatch.setattr(seeds, "_BLOCK", 100)
    dna = repetitive_dna(seed, 1200)
    genome, query = [dna[:500], "", "AC", dna[500:900]], dna[800:]
    index = GenomeIndex(genome, DENSE, spacing=50)
    held = sampled(("N" * 50).join(genome), DENSE)
    kinds = [canonical(word) for _, word in held]
    strands = query, reverse_complement(query)
    for strand, anchors in zip(strands, index.anchors(encode(query), most), strict=True):
        assert anchors.tolist() == [
            [place, offset]
            for place, word in held
            if kinds.count(canonical(word)) <= most
            for offset, own in enumerate(words(strand, DENSE.k))
            if own == word
        ]
    assert [index.sequence_at(place) for place in (0, 499, 600, 652)] == [0, 0, 2, 3]


def test_a_genome_too_long_for_its_entries_is_refused():
    with pytest.raises(ValueError, match="too long to index by 29-mers"):
        GenomeIndex(["A" * 32], Sampling(k=29, limit=2**60), spacing=0)
