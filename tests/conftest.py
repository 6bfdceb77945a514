import os
import shutil
from pathlib import Path

import pytest
from hypothesis import settings

CHECKOUT = Path(__file__).parents[1]

# Snakemake asks any installed SLURM about itself on each start. Tests talk only to their own.
os.environ["SLURM_CONF"] = os.devnull

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


def unavailable(reason):
    """Skips on a developer's machine, but nothing may skip in CI."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(scope="session")
def data():
    folder = Path(os.environ.get("GENARCH_DATA", CHECKOUT.parent / "shared" / "data"))
    if not folder.is_dir():
        unavailable("the real data is absent: point GENARCH_DATA to it")
    return folder.resolve()


@pytest.fixture(scope="session")
def tool():
    """tool("bcftools") is that program's path."""
    return lambda name: shutil.which(name) or unavailable(f"{name} is not installed")
