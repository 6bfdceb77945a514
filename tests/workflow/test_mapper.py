import pytest

from genarch.errors import InputError
from genarch.workflow.mapper import resolve_mapper


def test_auto_takes_bowtie2_only_where_it_can_run(monkeypatch, tool):
    tool("bowtie2")
    assert resolve_mapper("auto", deploys_conda=False) == "bowtie2"
    monkeypatch.setenv("PATH", "")
    assert [resolve_mapper("auto", conda) for conda in (False, True)] == ["builtin", "bowtie2"]
    with pytest.raises(InputError, match="not on PATH"):
        resolve_mapper("bowtie2", deploys_conda=False)
