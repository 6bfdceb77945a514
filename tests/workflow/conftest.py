import fcntl
import os

import pytest

from tests.conftest import unavailable
from tests.workflow.installed import InstalledAnalysis, install_wheel
from tests.workflow.slurm import running_slurm


def _made_once(tmp_path_factory, name, make):
    """A folder that all of pytest's workers share."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / name
    with folder.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not folder.with_suffix(".done").exists():
            make(folder)
            folder.with_suffix(".done").touch()
    return folder


@pytest.fixture(scope="session")
def home(tmp_path_factory):
    return _made_once(tmp_path_factory, "home", install_wheel)


@pytest.fixture(scope="session")
def example(tmp_path_factory, home):
    """The whole example, run eight jobs at a time on a cold cache. Tests change only copies."""

    def run(folder):
        InstalledAnalysis(folder, home).initialised().run()

    return InstalledAnalysis(_made_once(tmp_path_factory, "example", run), home)


@pytest.fixture
def slurm(tmp_path_factory, tool):
    for program in ("munged", "slurmctld", "slurmd", "sbatch", "ip"):
        tool(program)
    if os.getuid() != 0:
        unavailable("starting SLURM needs root")
    with running_slurm(tmp_path_factory.mktemp("slurm")) as head_node:
        yield head_node
