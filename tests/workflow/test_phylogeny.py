import copy

import pytest
from Bio import Phylo

from tests.workflow.analysis import EXAMPLE, Analysis

CONFIG = {
    "loci": {"kir": {"panel": str(EXAMPLE / "panel.fa")}},
    "phylogenies": {
        "kir panel": {"inputs": [{"locus": "kir"}], "enzyme": "HaeIII"},
        "strains": {
            "inputs": [str(EXAMPLE / "strains.matrix")],
            "circular": True,
            "compare_to": [str(EXAMPLE / "strains.nwk")],
        },
    },
}


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    analysis = Analysis(tmp_path_factory.mktemp("phylogeny")).configure(CONFIG)
    analysis.run()
    return analysis


def test_noisy_maps_give_their_true_tree(finished):
    (row,) = finished.table("phylogenies/strains/tree_distances.tsv")
    assert (row["shared_leaves"], row["dT"], row["max_dT"]) == ("12", "0", "18")


def test_a_panel_has_a_leaf_for_each_haplotype(finished):
    names = [
        line[1:].split()[0]
        for line in (EXAMPLE / "panel.fa").read_text().split("\n")
        if ">" in line
    ]
    tree = Phylo.read(finished.folder / "results/phylogenies/kir%20panel/tree.nwk", "newick")
    assert sorted(leaf.name for leaf in tree.get_terminals()) == sorted(names)
    rows = {row.pop("name"): row for row in finished.table("phylogenies/kir%20panel/distances.tsv")}
    assert all(
        rows[a][b] == rows[b][a] and (rows[a][b] == "0") == (a == b) for a in names for b in names
    )
    assert "kir panel: A tree of" in (finished.folder / "results/report.html").read_text()


@pytest.mark.parametrize(
    ("name", "change", "rules"),
    [
        ("kir panel", {"enzyme": "AluI"}, ["collect_maps", "build_tree"]),
        ("strains", {"mers": {"k": 4}}, ["build_tree", "compare_trees"]),
    ],
)
def test_a_setting_reruns_only_what_follows_from_it(finished, name, change, rules):
    config = copy.deepcopy(CONFIG)
    config["phylogenies"][name] |= change
    assert finished.configure(config).pending("phylogeny") == dict.fromkeys(rules, 1)


def test_a_bad_enzyme_stops_the_run_before_any_job(tmp_path):
    entry = CONFIG["phylogenies"]["strains"] | {"enzyme": "BamH1"}
    analysis = Analysis(tmp_path).configure({"phylogenies": {"t": entry}})
    assert "The enzyme 'BamH1' is not known" in analysis.refusal()
    assert not (tmp_path / "results").exists()
