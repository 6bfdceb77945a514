from genarch.formats.newick import read_newick
from genarch.stages.phylogeny.section import section
from tests.stages.phylogeny.steps import DNA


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
    report = section(stage.root, stage.config)
    assert "can't be placed reliably: 2." in report.answers[0]
    assert "&lt;b&gt;" in report.body and "<b>" not in report.body
    assert "Clusters left at each round: 4, 2, 1" in report.body
    assert report.body.count("<img") == 3
