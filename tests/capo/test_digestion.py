import numpy as np
import pytest
from Bio import Restriction
from Bio.Seq import Seq

from genarch.capo.digestion import digest, motif_bases
from genarch.formats.maps.enzymes import enzyme_motifs
from genarch.sequence.dna import decode, reverse_complement

GENOME = decode(np.random.default_rng(1).integers(4, size=100_000, dtype=np.uint8))


def test_every_biopython_enzyme_finds_its_own_site():
    spell = str.maketrans("RYSWKMBDHVN", "ACCAGACAAAA")
    for enzyme in Restriction.AllEnzymes:
        for sequence in enzyme.site.translate(spell).split("|"):
            assert len(digest(sequence, enzyme_motifs([str(enzyme)])).sites), enzyme


@pytest.mark.parametrize("name", ["BamHI", "HincII", "BglI", "HhaI"])
@pytest.mark.parametrize("circular", [False, True])
def test_fragments_equal_biopythons(name, circular):
    cuts = getattr(Restriction, name).search(Seq(GENOME), linear=not circular)
    sites = digest(GENOME, enzyme_motifs([name]), circular).sites
    assert np.diff(sites).tolist() == np.diff(cuts).tolist()


def test_both_strands_of_several_enzymes_mirror():
    motifs = enzyme_motifs(["Nt.BspQI", "Nb.BssSI"])
    sites = digest(GENOME.lower(), motifs).sites
    assert len(sites) == sum(
        len(e.search(Seq(GENOME))) for e in (Restriction.BspQI, Restriction.BssSI)
    )
    assert (len(GENOME) - digest(reverse_complement(GENOME), motifs).sites[::-1] == sites).all()


def test_a_site_across_the_origin_needs_a_circle():
    assert digest("TCCAAAAGGA", {"GGATCC"}, circular=True).sites.tolist() == [0]
    assert digest("TCCAAAAGGA", {"GGATCC"}).sites.tolist() == []


def test_unknown_bases_make_no_sites():
    assert digest("N" * 50, {"GANTC"}).sites.tolist() == []


def test_degenerate_letters_count_for_less():
    assert motif_bases(frozenset({"GTYRAC"})) == pytest.approx(5)
    assert motif_bases(frozenset({"GCCNNNNNGGC"})) == pytest.approx(6)
