from genarch.stages.genotype.collecting import collect_calls
from genarch.stages.genotype.summary import CALL

CALLED = {"status": "called", "quality": 60, "warnings": [], "ties": [], "depth": 30.0}


def test_names_stay_text_and_counts_stay_whole_beside_empty_cells(tmp_path):
    calls = [
        CALLED
        | {"sample": "001", "locus": "NA", "haplotypes": ["1e3", "=h"], "structures": ["A", ""]}
        | {"copies": {"sample": 2, "g": 0}, "ties": [["a", "b"], ["c", "d"]], "score": 1.5},
        {
            "sample": "nan",
            "locus": "NA",
            "status": "no_call",
            "warnings": ["low_depth", "downsampled"],
            "depth": 0.2,
        },
        CALLED
        | {"sample": "1.0", "locus": "b", "haplotypes": ["h"], "structures": [""]}
        | {"copies": {"other": 1}},
    ]
    for number, call in enumerate(calls):
        CALL.write(tmp_path / str(number), call | {"evidence": {"low_depth": "It is 0.2x."}})
    collect_calls([tmp_path / name for name in "012"], tmp_path)

    def rows(name):
        return (tmp_path / name).read_text().replace("\t", "|").splitlines()

    assert rows("genotypes.tsv")[1:] == [
        "001|NA|called|1e3|'=h|A||60||a/b,c/d|1.5||30||||",
        "nan|NA|no_call|||||0|low_depth,downsampled||||0.2||||",
        "1.0|b|called|h||||60|||||30||||",
    ]
    assert rows("gene_copies.tsv") == [
        "sample|locus|sample|g|other",
        "001|NA|2|0|",
        "nan|NA|||",
        "1.0|b|||1",
    ]
    header, *warned = rows("warnings.tsv")
    assert header == "sample|locus|warning|evidence|cause|meaning|action"
    assert [row.split("|")[:5] for row in warned] == [
        ["nan", "NA", "low_depth", "It is 0.2x.", "reads"],
        ["nan", "NA", "downsampled", "", "run"],
    ]
