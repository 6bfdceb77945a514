import pytest

from genarch.errors import InputError
from tests.stages.breakpoints.runs import (
    GENOME,
    NOVEL,
    run,
)

VCF = "##fileformat=VCFv4.2\n"


@pytest.mark.parametrize(
    ("calls", "cause"),
    [
        ("chr1 100 200 x\n", "line 1: there is no sequence 'chr1'.*like 'other'"),
        ("c 100 200 x\nc 300 400 x\n", "line 2: the ID 'x' is repeated"),
        ("c 70000 70100 y\n", "has 60,000 bases.*another reference"),
        (f"{VCF}##contig=<ID=c,length=70000>\nc 9 x N <INS> . . .\n", "has 60,000 bases"),
        (f"{VCF}c 100 x {NOVEL[:60]} A . . .\n", "line 2: REF differs.*another reference"),
    ],
)
def test_calls_that_cannot_be_right_are_refused(tmp_path, calls, cause):
    with pytest.raises(InputError, match=cause):
        run(tmp_path, {"x": GENOME[:500]}, calls)
    assert not (tmp_path / "tasks").exists()
