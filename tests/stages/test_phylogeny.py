import csv

import numpy as np
import pytest

from genarch.errors import InputError
from genarch.formats.maps.collection import read_collection
from genarch.formats.newick import read_newick
from genarch.sequence.dna import decode
from genarch.stages.phylogeny import check, leaves
from genarch.stages.phylogeny.jobs import map_settings, tree_settings
from genarch.stages.phylogeny.section import section
from genarch.stages.phylogeny.tree_distances import compare_trees
from genarch.stages.phylogeny.trees import build_tree
from genarch.workflow.stages import complete_config

DNA = decode(np.random.default_rng(1).integers(4, size=200_000, dtype=np.uint8))
TWO_RECORDS = f">1\n{DNA[:120_000]}\n>2\n{DNA[120_000:]}\n"
MALIGNER = "m\t6000\t3\t1000\t2000\t3000\n"


class Stage:
    """Runs the stage's functions as the rules do, in the working directory."""

    def __init__(self, root):
        self.root, self.folder = root, root / "phylogenies" / "t"

    def write(self, files):
        for name, text in files.items():
            (self.root / name).parent.mkdir(exist_ok=True)
            (self.root / name).write_text(text)

    def maps(self, **entry):
        settings = complete_config({"phylogenies": {"t": entry}})
        self.entry = settings["phylogenies"]["t"]
        collected = map_settings("t", self.entry, settings)
        check("t", self.entry)
        leaves.collect_maps(collected, self.folder / "maps.json")
        return {m.name: m for m in read_collection(self.folder / "maps.json")}

    def leaves(self, **entry):
        self.maps(**entry)
        build_tree(self.folder / "maps.json", tree_settings(self.entry, 1), self.folder)
        with (self.folder / "leaves.tsv").open() as file:
            return {row["name"]: row for row in csv.DictReader(file, delimiter="\t")}


@pytest.fixture
def stage(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Stage(tmp_path)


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


def test_warnings_and_odd_names_reach_the_report_as_text(stage):
    odd = "<b>$x$'(1)"
    stage.write(
        {"a.fa": f">{odd}\n{DNA}\n>=same\n{DNA}\n>short\n{DNA[:9000]}\n>other\n{DNA[::-1]}\n"}
    )
    rows = stage.leaves(inputs=["a.fa"], merge="multi")
    warnings = {name: row["warnings"] for name, row in rows.items()}
    assert warnings == {
        odd: "",
        "'=same": "",
        "short": "too few sites",
        "other": "no close relative",
    }
    assert odd in read_newick(stage.folder / "tree.nwk").names
    report = section(stage.root, {"t": stage.entry})
    assert "can't be placed reliably: 2." in report.answers[0]
    assert "&lt;b&gt;" in report.body and "<b>" not in report.body
    assert "Clusters left at each round: 4, 2, 1" in report.body
    assert report.body.count("<img") == 3


def test_a_tree_with_other_names_is_not_compared(stage):
    stage.write({"a.nwk": "((a,b),(c,d));", "b.nwk": "((a,b),(x,y));"})
    with pytest.raises(InputError, match="only 2 of its leaves"):
        compare_trees("a.nwk", ["b.nwk"], "out.tsv")


@pytest.mark.realdata
def test_the_irys_map_lands_with_k12(stage, data):
    strains = ["K12_MG1655", "K12_DH10B", "BL21_DE3", "SE11", "O157H7_Sakai"]
    inputs = [data / "bacteria" / f"Ecoli_{strain}.fa.gz" for strain in strains]
    inputs.append(data / "optical" / "ecoli_K12_irys_consensus.cmap.gz")
    rows = stage.leaves(inputs=inputs, enzyme="Nt.BspQI")
    assert rows["ecoli_K12_irys_consensus"]["neighbour"] == "Ecoli_K12_MG1655"
    tree = read_newick(stage.folder / "tree.nwk")
    names = sorted(tree.names, key=lambda name: "K12" not in name)
    assert 0b111 in tree.splits(names)
