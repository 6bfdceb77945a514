import numpy as np
import pytest

from genarch.scaffold.contigs import Contigs
from genarch.scaffold.evaluation import (
    Phased,
    TrueHaplotype,
    accuracy,
    measure_sequences,
    true_copies,
)
from genarch.sequence.dna import reverse_complement
from tests.scaffold.genomes import random_dna, with_snps

A = random_dna(10_000, 1)
B = with_snps(A, *range(500, 10_000, 1000))
WHOLE = [(0, 10_000)]


def measure(first, second, blocks=WHOLE):
    scaffold = Phased(first, blocks), Phased(second, blocks)
    return measure_sequences([scaffold], [TrueHaplotype([A]), TrueHaplotype([B])])


def test_the_truth_scores_perfectly_on_either_strand():
    found = measure(reverse_complement(B), reverse_complement(A))
    assert (found["completeness"], found["correctness"], found["ng50"]) == (1, 1, 10_000)
    assert (found["switches"], found["phased_steps"], found["misjoins"]) == (0, 18, 0)


def test_a_switch_counts_only_within_a_block():
    swapped = A[:3000] + B[3000:], B[:3000] + A[3000:]
    assert measure(*swapped)["switches"] == 2
    assert measure(*swapped, [(0, 3000), (3000, 10_000)])["switches"] == 0


@pytest.mark.parametrize(
    ("sequence", "misjoins"),
    [
        (A[:3000] + A[6000:], 1),
        (A[:3000] + "N" * 3000 + A[6000:], 0),
        (A[:3000] + reverse_complement(A[3000:6000]) + A[6000:], 2),
        (A[5000:] + A[:5000], 1),
    ],
    ids=["skip", "gap", "inversion", "swap"],
)
def test_misjoins(sequence, misjoins):
    assert measure(sequence, sequence)["misjoins"] == misjoins


def test_missing_and_false_kmers():
    found = measure(A, with_snps(A, 100))
    assert found["completeness"] == 9970 / (9970 + 310)
    assert found["correctness"] == 9970 / (9970 + 31)


def test_heterotigs_are_the_contigs_with_one_true_copy():
    sequences = [A[400:600], reverse_complement(B[400:600]), A[700:1400], random_dna(200, 2)]
    contigs = Contigs(list("abcd"), sequences, [])
    copies = true_copies(contigs, [A, B])
    assert copies.tolist() == [1, 1, 2, 0]
    called = np.array([True, False, True, True])
    assert accuracy(called, copies == 1, contigs.lengths) == (1 / 3, 1 / 2)
