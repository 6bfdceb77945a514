import numpy as np
import pytest
from Bio.Seq import Seq

from genarch.combat.translation import AMINO_ACIDS, STOP, translate
from genarch.sequence.dna import decode, encode


@pytest.mark.parametrize("code", [1, 2, 4, 11, 12])
def test_every_site_agrees_with_biopython(code):
    bases = np.random.default_rng(code).integers(0, 4, 600, dtype=np.uint8)
    genome, dna = translate({"a": bases}, code), decode(bases)
    for base in range(len(dna) - 2):
        codon = Seq(dna[base : base + 3])
        site = 2 * (genome.starts[0] + base)
        found = [(AMINO_ACIDS + "*")[residue] for residue in genome.residues[site : site + 2]]
        assert found == [codon.translate(code), codon.reverse_complement().translate(code)]


def test_no_codon_spans_an_unknown_base_or_two_records():
    genome = translate({"a": encode("GCCGNCCG"), "b": encode("G"), "c": encode("GCC")}, grid=50)
    assert genome.starts.tolist() == [50, 150, 250]
    assert (np.flatnonzero(genome.residues[::2] != STOP)).tolist() == [50, 51, 55, 250]


def test_a_long_record_has_no_seams():
    genome = translate({"a": np.full(2_200_000, 1, dtype=np.uint8)})
    assert np.count_nonzero(genome.residues != STOP) == 2 * (2_200_000 - 2)
