import argparse
import tempfile
from pathlib import Path

from benchmarks.age import accuracy, real, speed

TABLES = {
    "speed": speed.speed,
    "memory": speed.memory,
    "chr20": accuracy.chr20,
    "rearrangements": accuracy.rearrangements,
    "pacbio": real.pacbio,
    "mhc": real.mhc,
}

parser = argparse.ArgumentParser(prog="python -m benchmarks.age")
parser.add_argument("tables", nargs="*", help=f"default: {' '.join(TABLES)}")
parser.add_argument("--keep", type=Path, help="a folder for the inputs and results")
options = parser.parse_args()
with tempfile.TemporaryDirectory() as scratch:
    for name in options.tables or TABLES:
        folder = (options.keep or Path(scratch)) / name
        folder.mkdir(parents=True, exist_ok=True)
        TABLES[name](folder)
