import pytest

from genarch.errors import InputError
from genarch.formats.panel_tables import Gene, read_genes, read_segments, read_structures

LENGTHS = {"FH08_A": 900, "GU1.1": 900, "H1_1": 900}
TABLES = {
    read_genes: ("haplotype\tgene\tstart\tend\n", "{}\tG\t{}\t900\n"),
    read_segments: ("", "{0}\t{1}\t{1}9\n"),
    read_structures: ("haplotype\tstructure\n", "{}\ts{}\n"),
}


def with_row(folder, read, name, value=5):
    header, row = TABLES[read]
    rows = [row.format(known, 1) for known in LENGTHS] + [row.format(name, value * 10 or 1)]
    (folder / "table").write_text(header + "".join(rows))
    return read(folder / "table", LENGTHS)


@pytest.mark.parametrize("read", TABLES)
@pytest.mark.parametrize(
    ("slip", "meant"),
    [(slip, "FH08_A") for slip in ("FH08_a", "FH08-A", "FH08A", "FH08_A.1")] + [("GU1", "GU1.1")],
)
def test_a_near_miss_of_a_haplotype_is_refused(tmp_path, read, slip, meant):
    with pytest.raises(InputError, match=f"line .*'{slip}'.*Did you mean '{meant}'"):
        with_row(tmp_path, read, slip)


@pytest.mark.parametrize("slip", ["FH08 A", "FH08_A complete sequence"])
def test_so_is_one_with_spaces(tmp_path, slip):
    with pytest.raises(InputError, match="Did you mean 'FH08_A'"):
        with_row(tmp_path, read_genes, slip)


@pytest.mark.parametrize("read", TABLES)
@pytest.mark.parametrize(("name", "value"), [("FH06_A", 5), ("GU1.2", 5), ("H11", 5), ("GU1", 0)])
def test_other_haplotypes_and_repeats_under_another_name_are_ignored(tmp_path, read, name, value):
    assert with_row(tmp_path, read, name, value).keys() == LENGTHS.keys()


@pytest.mark.parametrize("slip", ["kir2dl1", "KIR 2DL1", "KIR-2DL1"])
def test_a_gene_spelt_in_two_ways_is_refused(tmp_path, slip):
    (tmp_path / "g").write_text(f"haplotype,gene,start,end\nh,KIR2DL1,0,9\nh,{slip},20,29\n")
    with pytest.raises(InputError, match=f"line 3: .*'{slip}'.*'KIR2DL1'"):
        read_genes(tmp_path / "g", {"h": 90})


def test_genes_with_like_names_stay_apart(tmp_path):
    (tmp_path / "g").write_text("h 0 9 IGHV1-18\nh 20 29 IGHV11-8\n")
    genes = [Gene("IGHV1-18", 0, 9), Gene("IGHV11-8", 20, 29)]
    assert read_genes(tmp_path / "g", {"h": 90}) == {"h": genes}
