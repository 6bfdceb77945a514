from typing import get_args

import numpy as np
import pytest

from genarch.scaffold.homologs import Arm, HomologClassifier, features, similarity
from genarch.scaffold.settings import Classifier
from genarch.sequence.dna import reverse_complement
from tests.scaffold.genomes import mutated, random_dna, with_snps

ARM = random_dna(400, 1)


def test_features_of_a_pair():
    found = features(Arm(ARM + "ACGT" * 25, 0.4), Arm(with_snps(ARM, *range(20, 400, 40)), 0.5))
    assert found == pytest.approx((0.8, 0.8, 0.4, 0.5, 0.975, 1.0))


@pytest.mark.parametrize(
    "other",
    [
        ARM[:200] + random_dna(30_000, 2) + ARM[200:],
        ARM[:50] + reverse_complement(ARM[50:350]) + ARM[350:],
    ],
    ids=["insertion", "inversion"],
)
def test_structural_variants_align_in_full(other):
    assert similarity(ARM, other) == pytest.approx((1, 1), abs=0.03)


def test_unrelated_sequence_does_not_align():
    assert similarity(ARM, random_dna(400, 3)) == (0, 0)
    assert similarity(ARM, ARM[:100] + random_dna(300, 3))[1] == pytest.approx(0.25, abs=0.03)


def examples(count, seed):
    random = np.random.default_rng(seed)
    homologs, others = [], []
    for number in range(count):
        sequence, (one, other) = random_dna(150, [seed, number]), random.normal(0.5, 0.05, 2)
        twin = mutated(sequence, 0.04, number)
        homologs.append((Arm(sequence, one), Arm(twin, other)))
        stranger = Arm(sequence, one), Arm(random_dna(150, [seed, number, 1]), other)
        others.append(stranger if number % 2 else (Arm(sequence, 2 * one), Arm(twin, 2 * other)))
    return homologs, others


@pytest.mark.parametrize("name", get_args(Classifier))
def test_each_classifier_sorts_unseen_pairs(name):
    classifier = HomologClassifier(name, *examples(80, 1), seed=0)
    homologs, others = examples(40, 2)
    assert classifier.name == name
    assert classifier.are_homologous(homologs).mean() >= 0.95
    assert not classifier.are_homologous(others).any()


def test_too_few_bubbles_fall_back_on_the_rule():
    assert HomologClassifier("mlp", *examples(10, 1), seed=0).name == "rule"
