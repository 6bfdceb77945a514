"""Comparisons run through Snakemake, so that reading, writing and start-up all count."""

import csv
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import yaml

from benchmarks.measure import Usage, run_measured

CHECKOUT = Path(__file__).parents[2]


@dataclass(frozen=True)
class Run:
    results: Path
    usage: Usage

    def table(self, name: str) -> list[dict[str, str]]:
        with (self.results / name).open() as file:
            return list(csv.DictReader(file, delimiter="\t"))


def run_comparison(folder: Path, entry: dict) -> Run:
    analysis = Path(tempfile.mkdtemp(dir=folder))
    config = analysis / "config.yaml"
    config.write_text(yaml.safe_dump({"comparisons": {"run": entry}}))
    options = ["--cores", 1, "--directory", analysis, "--configfile", config]
    usage = run_measured([sys.executable, "-m", "snakemake", "compare", *options], cwd=CHECKOUT)
    return Run(analysis / "results" / "comparisons" / "run", usage)


def warm_up(folder: Path) -> None:
    """Fills Numba's cache."""
    target, query = (str(CHECKOUT / "resources" / "example" / f"species_{x}.fa") for x in "ab")
    run_comparison(folder, {"target": target, "query": query})
