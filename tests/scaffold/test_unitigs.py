import subprocess
from collections import Counter
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from genarch.formats.sequences import Record, read_sequences, write_fasta
from genarch.scaffold import unitigs
from genarch.scaffold.contigs import n50
from genarch.scaffold.unitigs import assemble
from genarch.sequence.dna import decode, reverse_complement
from genarch.sequence.long_kmers import count_share
from genarch.stages.scaffold.example import repetitive_genome
from tests.scaffold.genomes import (
    canonical,
    mutated,
    occurs,
    ragged,
    random_dna,
    sequenced,
    with_snps,
)


def kmers_of(sequences, k):
    words = (s[i : i + k] for s in sequences for i in range(len(s) - k + 1))
    return Counter(canonical(word) for word in words if "N" not in word)


def plain_unitigs(kmers):
    """Each unitig as the set of its k-mers, which doesn't depend on where a cycle is cut."""

    def successors(word):
        return [word[1:] + base for base in "ACGT" if canonical(word[1:] + base) in kmers]

    groups = {kmer: {kmer} for kmer in kmers}
    for word in [*kmers, *map(reverse_complement, kmers)]:
        after = successors(word)
        if len(after) == 1 and len(successors(reverse_complement(after[0]))) == 1:
            merged = groups[canonical(word)] | groups[canonical(after[0])]
            groups.update(dict.fromkeys(merged, merged))
    return {frozenset(group) for group in groups.values()}


def uncleaned(*arguments):
    with patch.object(unitigs, "CLEANING_ROUNDS", 0):
        return assemble(*arguments).contigs


# Few letters and short pieces give cycles, hairpins and tangles.
pieces = st.lists(
    st.sampled_from(["A", "T", "AT", "CG", "ACGT", "AAAAAAAA", "N", "GATC"]), max_size=40
)
tangled_reads = st.lists(pieces.map("".join), min_size=1, max_size=6)


@given(tangled_reads, st.sampled_from([3, 5, 15, 33, 63]), st.integers(1, 2))
def test_unitigs_equal_the_plain_version(reads, k, min_count):
    counts = kmers_of(reads, k)
    solid = {kmer for kmer, count in counts.items() if count >= min_count}
    found = uncleaned([ragged(reads)], k, min_count)
    assert kmers_of(found.sequences, k) == Counter(solid)
    assert {frozenset(kmers_of([each], k)) for each in found.sequences} == plain_unitigs(solid)
    for source, target, length in found.overlaps:
        assert found.oriented(source)[-length:] == found.oriented(target)[:length]


@pytest.mark.parametrize("k", [15, 31, 63])
def test_the_shares_of_a_count_add_up_to_the_whole(k):
    reads = [random_dna(300, seed % 7) for seed in range(30)] + ["ACGTN" * 30, ""]
    shares = [count_share([ragged(reads)], k, share, 4).items().counts for share in range(4)]
    assert all(map(len, shares))
    assert sorted(np.concatenate(shares)) == sorted(kmers_of(reads, k).values())


def test_unitigs_equal_bcalm(tool, tmp_path):
    first = repetitive_genome(20_000, np.random.default_rng(1))
    bases = sequenced([first, mutated(first, 0.04)], coverage=15, errors=True).bases
    write_fasta(tmp_path / "r.fa", (Record(str(i), decode(bases[i])) for i in range(len(bases))))
    options = ["-kmer-size", "41", "-abundance-min", "2", "-nb-cores", "1", "-minimizer-size", "8"]
    command = [tool("bcalm"), "-in", "r.fa", *options]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    theirs = [canonical(each.sequence) for each in read_sequences(tmp_path / "r.unitigs.fa")]
    assert len(theirs) > 300
    assert sorted(uncleaned([bases], 41, 2).sequences) == sorted(theirs)


def test_errors_go_and_both_arms_stay():
    first = random_dna(6000, 1)
    second = with_snps(first, 2000, 4000)
    bases = sequenced([first, second], coverage=25, length=150, errors=True).bases
    assert len(uncleaned([bases], 41, 2)) > 20
    found = assemble([bases], 41, 2).contigs
    assert all(occurs(each[50:-50], first + second) for each in found.sequences)
    assert sorted(found.lengths)[:4] == [81] * 4
    assert len(found) == 7
    assert found.depths[:3] == pytest.approx([50] * 3, rel=0.12)


def test_k_and_the_cut_off_follow_the_reads():
    first = random_dna(20_000, 2)
    haplotypes = [first, mutated(first, 0.04)]
    deep = assemble([sequenced(haplotypes, coverage=60, length=150, errors=True).bases])
    thin = assemble([sequenced(haplotypes, coverage=12, length=100, errors=True).bases])
    exact = assemble([sequenced(haplotypes, coverage=40, length=75).bases])
    assert thin.k < 41 < 51 <= exact.k < deep.k == 63
    assert (deep.min_count > 2, thin.min_count, exact.min_count) == (True, 2, 1)


def test_counting_in_passes_changes_nothing(monkeypatch):
    first = random_dna(5000, 3)
    bases = sequenced([first, mutated(first, 0.02)], errors=True).bases
    at_once = assemble([bases]).contigs
    monkeypatch.setattr(unitigs, "KMERS_PER_PASS", 5000)
    assert assemble([bases]).contigs.sequences == at_once.sequences


def test_n50_and_ng50():
    assert (n50([2, 8, 5, 3]), n50([2, 8, 5, 3], 16), n50([2], 16), n50([])) == (5, 8, 0, 0)
