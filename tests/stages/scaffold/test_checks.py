import pytest

from genarch.errors import InputError
from genarch.stages.scaffold import checks
from genarch.stages.scaffold.checks import check
from tests.stages.scaffold.steps import config_of


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({}, "no library to scaffold with"),
        ({"libraries": [{"fq2": "a"}]}, "library 1: give exactly one of"),
        ({"libraries": [{"fq1": "a", "fq2": "a"}]}, "a different file"),
        ({"libraries": [{"alignments": "a"}]}, "need the `contigs`"),
        ({"libraries": [{"coverage": 30}]}, "needs `insert_size` and `simulate`"),
        ({"libraries": [{"fq1": "a", "use": "scaffolds"}]}, "no library to assemble"),
        ({"libraries": [{"fq1": "a"}], "k": 32}, "odd number"),
        ({"libraries": [{"fq1": "absent.fq"}]}, "no such file"),
        ({"libraries": [{"fq1": __file__}]}, "not FASTQ or FASTA"),
    ],
)
def test_bad_entries_stop_before_any_job(given, message):
    with pytest.raises(InputError, match=message):
        check(config_of(**given))


def test_files_over_the_limit_are_refused(library, monkeypatch):
    monkeypatch.setattr(checks, "MAX_READ_FILE_BYTES", 1000)
    with pytest.raises(InputError, match="limit"):
        check(config_of(libraries=[library]))
