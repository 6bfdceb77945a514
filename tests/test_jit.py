"""The kernel cache, tried on a copy of the package that has two more modules."""

import os
import shutil
import subprocess
import sys

import pytest

from genarch.workflow.bundle import PACKAGE

CALLER = """
from genarch.constant import STEP
from genarch.jit import kernel

@kernel
def stepped(x):
    return x + STEP
"""
JOB = "from genarch.caller import stepped; print(stepped(1), len(stepped.stats.cache_misses))"


@pytest.fixture
def start(tmp_path):
    """Starts a job, which prints its result and the number of kernels that it compiled."""
    shutil.copytree(PACKAGE, tmp_path / "genarch", ignore=shutil.ignore_patterns("__pycache__"))
    (tmp_path / "genarch" / "constant.py").write_text("STEP = 1")
    (tmp_path / "genarch" / "caller.py").write_text(CALLER)
    environment = {k: v for k, v in os.environ.items() if not k.startswith("NUMBA_")}
    return lambda **variables: subprocess.Popen(
        [sys.executable, "-B", "-c", JOB],
        cwd=tmp_path,
        env=environment | variables,
        stdout=subprocess.PIPE,
        text=True,
    )


def printed(*jobs):
    return sorted(job.communicate()[0].strip() for job in jobs)


def test_one_of_many_jobs_compiles_and_an_edit_to_an_import_compiles_again(start, tmp_path):
    assert printed(*(start() for _ in range(4))) == ["2 0", "2 0", "2 0", "2 1"]
    (tmp_path / "genarch" / "constant.py").write_text("STEP = 5")
    assert printed(start()) == ["6 1"]


def test_kernels_run_with_nowhere_to_cache_them(start, tmp_path):
    (blocked := tmp_path / "genarch" / "__pycache__").touch()
    assert printed(start(XDG_CACHE_HOME=str(blocked), HOME=str(blocked))) == ["2 1"]


def test_a_cache_that_names_a_module_since_moved_is_replaced(start, tmp_path):
    package = tmp_path / "genarch"
    (package / "before.py").write_text(
        "from collections import namedtuple\nPair = namedtuple('Pair', 'first second')"
    )
    caller = CALLER + "\nfrom genarch.before import Pair\nkernel(lambda p: p.first)(Pair(1, 2))"
    (package / "caller.py").write_text(caller)
    assert printed(start()) == ["2 1"]
    (package / "before.py").rename(package / "after.py")
    (package / "caller.py").write_text(caller.replace("before", "after"))
    assert printed(start()) == ["2 1"]
