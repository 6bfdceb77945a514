import pytest

from genarch.stages.scaffold.jobs import Plan
from tests.stages.scaffold.steps import config_of


def reads_job(**library):
    libraries = [{"coverage": 30, "insert_size": 400} | library]
    config = config_of(simulate={"genome": "a.fa"}, libraries=libraries)
    return Plan("x", config.scaffolds["x"], 1).reads_job("library1")


@pytest.mark.parametrize(
    "later", [{"rank": 3}, {"use": "scaffolds"}, {"max_read_length": 50}, {"orientation": "fr"}]
)
def test_how_reads_are_used_does_not_simulate_them_again(later):
    assert reads_job(**later) == reads_job() != reads_job(orientation="rf")
