"""The workflow as a whole: the example on a cold cache, and a cohort of 1,000 samples by 3 loci."""

import argparse
import json
import os
import shutil
import sys
import tempfile
from pathlib import Path

import yaml

from benchmarks.measure import Usage, print_table, run_measured
from genarch.cli.init import copy_example
from genarch.report.page import write_report
from genarch.stages.genotype.collecting import collect_calls
from genarch.workflow.stages import complete_config

SAMPLES = 1000
LOCI = ["kir", "second", "third"]
COLUMNS = ["run", "CPU seconds", "peak MB of a process", "ratio to the first"]
RUN = [sys.executable, "-m", "genarch", "run"]
_REPORT = "import sys; from benchmarks.workflow import cohort_report; cohort_report(sys.argv[1])"


def print_runs(title: str, runs: dict[str, Usage]) -> None:
    baseline = next(iter(runs.values())).cpu_seconds
    rows = (
        [name, f"{run.cpu_seconds:.0f}", f"{run.peak_mb:,.0f}", f"{run.cpu_seconds / baseline:.1f}"]
        for name, run in runs.items()
    )
    print_table(title, COLUMNS, rows)


def example(folder: Path) -> None:
    copy_example(folder)
    command = [*RUN, "--cores", 8, "--config", "genotype={mapper: builtin}"]
    cold = run_measured(command, folder)
    shutil.rmtree(folder / "results")
    print_runs("The example", {"warm cache": run_measured(command, folder), "cold cache": cold})


def cohort(folder: Path, finished: Path) -> None:
    """The report's calls are copies of the `finished` example's."""
    copy_example(folder)
    locus = yaml.safe_load((folder / "config/config.yaml").read_text())["loci"]["kir"]
    config = {"samples": "samples.tsv", "loci": dict.fromkeys(LOCI, locus)}
    (folder / "config/config.yaml").write_text(yaml.safe_dump(config))
    for mate in (1, 2):
        (folder / f"{mate}.fq").write_text("@read\nACGT\n+\nIIII\n")
    runs = {}
    for count, options in ((1, []), (SAMPLES, []), (SAMPLES, ["--workflow-profile", "slurm"])):
        rows = (f"s{number}\t1.fq\t2.fq\n" for number in range(count))
        (folder / "samples.tsv").write_text("".join(["sample\tfq1\tfq2\n", *rows]))
        name = f"dry run of {count:,}" + ", grouped for SLURM" * bool(options)
        runs[name] = run_measured([*RUN, "--dry-run", "--cores", 8, *options], folder)
    _copy_calls(finished / "results/genotype/kir", folder / "results")
    runs[f"report of {SAMPLES:,}"] = run_measured([sys.executable, "-c", _REPORT, folder])
    page = folder / "results" / "report.html"
    options = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking"]
    options += ["--host-resolver-rules=MAP * ~NOTFOUND", f"--screenshot={folder / 'page.png'}"]
    runs[f"Chromium draws its {page.stat().st_size / 1e6:.1f} MB"] = run_measured(
        ["chromium", *options, page], folder
    )
    print_runs(f"Samples by {len(LOCI)} loci", runs)


def _copy_calls(source: Path, results: Path) -> None:
    originals, calls = sorted(source.iterdir()), []
    for number in range(SAMPLES):
        original = originals[number % len(originals)]
        for locus in LOCI:
            copy = results / "genotype" / locus / f"s{number}"
            copy.mkdir(parents=True)
            for table in original.glob("*.tsv"):
                os.link(table, copy / table.name)
            call = json.loads((original / "call.json").read_text())
            calls.append(copy / "call.json")
            calls[-1].write_text(json.dumps(call | {"sample": copy.name, "locus": locus}))
    collect_calls(calls, results / "genotypes.tsv", results / "gene_copies.tsv")


def cohort_report(folder: str) -> None:
    settings = complete_config(yaml.safe_load(Path(folder, "config/config.yaml").read_text()))
    write_report(settings, Path(folder, "results/report.html"))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks.workflow")
    parser.add_argument("--keep", type=Path, help="a new folder for the inputs and results")
    with tempfile.TemporaryDirectory() as scratch:
        work = (parser.parse_args().keep or Path(scratch)).resolve()
        os.environ["NUMBA_CACHE_DIR"] = str(work / "numba")
        example(work / "example")
        cohort(work / "cohort", work / "example")
