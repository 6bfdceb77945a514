"""run.yaml: the merged config, the seed and the versions behind a set of results."""

import platform
from collections.abc import Mapping
from importlib import metadata

import yaml

from genarch import __version__
from genarch.formats.text import PathLike, writing

RESULTS_FORMAT = 1
_PACKAGES = [
    "biopython",
    "edlib",
    "mappy",
    "networkx",
    "numba",
    "numpy",
    "ortools",
    "pysam",
    "scikit-learn",
    "scipy",
    "snakemake",
]


def write_provenance(settings: Mapping[str, object], output: PathLike) -> None:
    versions = {"genarch": __version__, "python": platform.python_version()}
    for package in _PACKAGES:
        if found := next(iter(metadata.distributions(name=package)), None):
            versions[package] = found.version
    run = {"format": RESULTS_FORMAT, "versions": versions, "config": settings}
    with writing(output) as file:
        yaml.safe_dump(run, file, sort_keys=False, allow_unicode=True)
