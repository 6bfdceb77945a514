"""CPU time, peak memory and Markdown tables for the benchmarks."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

DATA = Path(os.environ.get("GENARCH_DATA", Path(__file__).parents[2] / "shared" / "data")).resolve()

Result = TypeVar("Result")

# A child's peak memory starts from its parent's, so a small process does the starting.
_LAUNCHER = """
import resource, subprocess, sys
status = subprocess.call(sys.argv[2:])
used = resource.getrusage(resource.RUSAGE_CHILDREN)
open(sys.argv[1], "w").write(f"{used.ru_utime + used.ru_stime} {used.ru_maxrss / 1024}")
sys.exit(status)
"""


@dataclass(frozen=True)
class Usage:
    cpu_seconds: float
    peak_mb: float
    stdout: str


def run_measured(command: Sequence[object], cwd: Path | None = None) -> Usage:
    """Runs a command on one thread. CPU time includes its children's."""
    with tempfile.NamedTemporaryFile("r") as usage:
        finished = subprocess.run(
            [sys.executable, "-c", _LAUNCHER, usage.name, *map(str, command)],
            cwd=cwd,
            env=os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
            text=True,
            capture_output=True,
        )
        if finished.returncode:
            sys.exit(f"{command[0]} failed:\n{finished.stderr}")
        cpu_seconds, peak_mb = map(float, usage.read().split())
    return Usage(cpu_seconds, peak_mb, finished.stdout)


def timed(function: Callable[[], Result]) -> tuple[Result, float]:
    """The result, and this process's CPU seconds for it."""
    start = time.process_time()
    result = function()
    return result, time.process_time() - start


def run_tables(module: str, tables: Mapping[str, Callable[[Path], None]]) -> None:
    """Those that the command line names, or all, each in a scratch folder of its own."""
    parser = argparse.ArgumentParser(prog=f"python -m {module}")
    parser.add_argument("tables", nargs="*", metavar="TABLE", help=f"of {', '.join(tables)}")
    for name in parser.parse_args().tables or tables:
        with tempfile.TemporaryDirectory() as scratch:
            tables[name](Path(scratch))


def print_table(title: str, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n### {title}\n\n| {' | '.join(columns)} |\n|{'---|' * len(columns)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def run_art(
    template: Path, prefix: Path, coverage: float, seed: int, length: int = 150
) -> list[Path]:
    """Paired HiSeq 2500 reads from ART, so that our simulator doesn't mark its own work."""
    options = f"-ss HS25 -p -l {length} -f {coverage} -m 450 -s 80 -rs {seed} -na -q".split()
    run_measured(["art_illumina", *options, "-i", template, "-o", prefix])
    return [prefix.with_name(f"{prefix.name}{mate}.fq") for mate in (1, 2)]
