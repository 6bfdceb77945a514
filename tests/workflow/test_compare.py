import pytest

from tests.workflow.analysis import EXAMPLE, Analysis

ODD_NAME = "=../<b>$(x) 'y'"


def species(letter):
    stem = EXAMPLE / f"species_{letter}"
    return {"file": f"{stem}.fa", "annotation": f"{stem}.gff3"}


def config(**changes):
    haplotypes = {"target": {"locus": "kir", "haplotype": "H01"}}
    haplotypes["query"] = {"locus": "kir", "haplotype": "H02"}
    several = {"target": species("a"), "query": [species("b"), species("a") | {"name": ODD_NAME}]}
    comparisons = {ODD_NAME: haplotypes, "several": several | changes}
    kir = {"panel": str(EXAMPLE / "panel.fa"), "genes": str(EXAMPLE / "genes.tsv")}
    return {"loci": {"kir": kir}, "comparisons": comparisons}


@pytest.fixture(scope="module")
def analysis(tmp_path_factory):
    analysis = Analysis(tmp_path_factory.mktemp("compare")).configure(config())
    analysis.run()
    return analysis


def test_several_genomes_against_one_target(analysis):
    pairs = analysis.table("comparisons/several/gene_pairs.tsv")
    assert all(pair["target_gene"] == pair["query_gene"] for pair in pairs)
    assert [pair["genome"] for pair in pairs] == ["species_b"] * 38 + [f"'{ODD_NAME}"] * 40
    genes = analysis.table("comparisons/several/genes.tsv")
    assert [gene["gene"] for gene in genes if gene["matched"] == "1"] == ["g31", "g32"]
    blocks = analysis.table("comparisons/several/queries/species_b/synteny.tsv")
    assert [block["strand"] for block in blocks] == list("+-+++")


def test_two_haplotypes_of_one_structure_are_collinear(analysis):
    (folder,) = (analysis.folder / "results" / "comparisons").glob("%3D*")
    matches = analysis.table(f"comparisons/{folder.name}/matches.tsv")
    fixed = "target target_start target_end query query_start query_end strand shared_mers"
    assert " ".join(matches[0]).startswith(fixed)
    starts = [int(match["query_start"]) for match in matches]
    assert starts == sorted(starts)
    pairs = analysis.table(f"comparisons/{folder.name}/gene_pairs.tsv")
    assert len(pairs) >= 6
    assert all(pair["target_name"] == pair["query_name"] for pair in pairs)
    assert analysis.table(f"comparisons/{folder.name}/accuracy.tsv") == []


def test_the_report_plots_each_pair_and_keeps_names_as_text(analysis):
    page = (analysis.folder / "results" / "report.html").read_text()
    assert page.count('alt="Dot plot of') == 3
    assert "38 of 40 (95.0%)" in page
    assert "&lt;b&gt;" in page
    assert "<b>" not in page


def test_an_edit_reruns_only_what_it_changes(analysis):
    report = {"record_run": 1, "write_report": 1}
    changed = analysis.configure(config(k=6) | {"seed": 2}).pending()
    assert changed == {"search_genome": 2, "merge_searches": 1, **report}
    fewer = analysis.configure(config(query=species("b"))).pending()
    assert fewer == {"merge_searches": 1, **report}


def test_an_unknown_haplotype_is_named(tmp_path):
    given = config(query={"locus": "kir", "haplotype": "H1"})
    del given["comparisons"][ODD_NAME]
    assert "no haplotype 'H1'. Did you mean" in Analysis(tmp_path).configure(given).refusal(
        "compare"
    )
    assert not list(tmp_path.glob("results/comparisons/**/*.*"))
