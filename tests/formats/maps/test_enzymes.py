import pytest

from genarch.errors import InputError
from genarch.formats.maps.enzymes import enzyme_motifs, find_motifs, stated_motifs


@pytest.mark.parametrize(
    ("enzyme", "motif"),
    [
        ("BamHI", "GGATCC"),
        (" bamhi", "GGATCC"),
        ("G^GATCC", "GGATCC"),
        ("Nt.BspQI", "GAAGAGC"),
        ("gctcttc", "GAAGAGC"),
        ("Nb.BssSI", "CACGAG"),
        ("DLE-1", "CTTAAG"),
        ("DLE1", "CTTAAG"),
        ("GRCGYC", "GRCGYC"),
    ],
)
def test_names_and_motifs(enzyme, motif):
    assert find_motifs(enzyme) == {motif}


@pytest.mark.parametrize("enzyme", ["BamH", "BamH1", "NNNNNN", "", "GG", "GG.TCC"])
def test_an_unknown_enzyme_is_refused(enzyme):
    with pytest.raises(InputError, match="is not known"):
        enzyme_motifs([enzyme])


def test_a_partly_unknown_label_states_nothing():
    assert stated_motifs("gctcttc,cacgag") == {"GAAGAGC", "CACGAG"}
    assert stated_motifs("unknown") == stated_motifs("BamHI,other") == set()
