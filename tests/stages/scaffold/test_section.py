import pytest

from genarch.stages.scaffold.section import section
from tests.stages.scaffold.steps import config_of, run


@pytest.mark.parametrize(
    ("stated", "settings", "words"),
    [
        ({}, {"min_support": 10_000}, "had fewer pairs than min_support"),
        ({"insert_size": 900}, {}, "was given as 900 bp, but its pairs show 4"),
        ({"orientation": "rf", "insert_size": 400}, {}, "face the wrong way"),
    ],
)
def test_the_report_says_what_went_wrong(gapped, library, tmp_path, stated, settings, words):
    given = {"libraries": [library | stated], "contigs": str(gapped / "contigs.fa")} | settings
    run(tmp_path, **given)
    found = section(tmp_path, config_of(**given))
    assert "See the warnings" in found.answers[0]
    assert words in found.body.split("<table>")[0]
