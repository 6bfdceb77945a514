import pytest

from genarch.errors import InputError
from genarch.stages.phylogeny import leaves
from tests.stages.phylogeny.steps import DNA

TWO_RECORDS = f">1\n{DNA[:120_000]}\n>2\n{DNA[120_000:]}\n"
MALIGNER = "m\t6000\t3\t1000\t2000\t3000\n"


def valouev(enzyme, *names):
    return "".join(f"{name}\n{enzyme}\tX\t1.5\t2.5\t4.0\n\n" for name in names)


def test_files_name_their_leaves_and_folders_skip_other_files(stage):
    stage.write(
        {"d/GCF_1.2.fna": TWO_RECORDS, "d/b.v1.FA": TWO_RECORDS, "d/x.tsv": "x", "d/.c.fa": ""}
    )
    maps = stage.maps(inputs=["d/", "d/*.fna"])
    assert {name: len(m.contigs) for name, m in maps.items()} == {"GCF_1.2": 2, "b.v1": 2}
    assert maps["b.v1"].site_count == DNA.count("GGATCC")


def test_the_records_of_a_lone_file_are_leaves(stage):
    stage.write({"a.fa": TWO_RECORDS})
    assert list(stage.maps(inputs=["a.fa"])) == ["1", "2"]


def test_records_with_one_name_get_their_files_name(stage):
    stage.write({"a.valouev": valouev("XhoI", "1", "2"), "b.fa": TWO_RECORDS})
    maps = stage.maps(inputs=["a.valouev", {"path": "b.fa", "records": "leaves"}])
    assert list(maps) == ["a_1", "a_2", "b_1", "b_2"]
    assert maps["b_1"].site_count == DNA[:120_000].count("CTCGAG")


def test_an_input_sets_its_own_name_shape_and_enzyme(stage):
    stage.write({"a.fa": TWO_RECORDS, "a.maps": MALIGNER})
    own = {"path": "a.maps", "name": 536, "circular": False, "enzyme": "DLE-1"}
    maps = stage.maps(inputs=["a.fa", own], circular=True)
    assert [m.contigs[0].circular for m in maps.values()] == [False, True]
    assert maps["a"].motifs == {"CTTAAG"}


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"inputs": ["xho.valouev", "bam.valouev"]}, "xho.valouev: .* CTCGAG, .* GGATCC"),
        ({"inputs": ["xho.valouev"], "enzyme": "BamHI"}, "different enzymes"),
        ({"inputs": ["mixed.valouev"]}, "map '2': the enzyme's motif"),
        ({"inputs": ["a.fa", "m.maps"]}, "m.maps: the file doesn't say which enzyme"),
        ({"inputs": ["a.fa"], "enzyme": "BamH1"}, "t.enzyme: The enzyme 'BamH1' is not known"),
        ({"inputs": ["a.fa"], "enzyme": "ACGTACGTACGTACGT"}, "no map has a site"),
        ({"inputs": ["a.fa", "a.maps"], "enzyme": "BamHI"}, "duplicate name 'a', also in a.maps"),
        ({"inputs": ["m.maps"]}, "only one leaf"),
        ({"inputs": ["a.fa", "b.fa"]}, "b.fa: no such file"),
        ({"inputs": ["{a}.fa"]}, "braces in a path"),
        ({"inputs": ["*.cmap"]}, "no genome or map"),
        ({"inputs": [{"locus": "kir"}]}, "there is no locus 'kir'"),
        ({"inputs": [{"name": "x"}]}, "either `path` or `locus`"),
    ],
)
def test_bad_entries_are_refused_and_leave_nothing(stage, entry, message):
    stage.write({"a.fa": TWO_RECORDS, "a.maps": MALIGNER, "m.maps": MALIGNER})
    stage.write({"xho.valouev": valouev("XhoI", "x", "y"), "bam.valouev": valouev("BamHI", "b")})
    stage.write({"mixed.valouev": valouev("XhoI", "1") + valouev("BamHI", "2")})
    with pytest.raises(InputError, match=message):
        stage.maps(**entry)
    assert not stage.folder.exists()


@pytest.mark.parametrize("limit", ["MAX_SITES", "MAX_LEAVES", "MAX_LEAVES_TIMES_SITES"])
def test_limits_are_kept(stage, monkeypatch, limit):
    stage.write({"a.fa": TWO_RECORDS})
    monkeypatch.setattr(leaves, limit, 1)
    with pytest.raises(InputError, match="limit"):
        stage.maps(inputs=["a.fa"])
