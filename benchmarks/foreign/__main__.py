"""python -m benchmarks.foreign [TABLE...]"""

import argparse
import tempfile
from pathlib import Path

from benchmarks.foreign import real, simulated

TABLES = {
    "real": real.samples,
    "mhc": simulated.whole_mhc,
    "rh": simulated.whole_rh,
    "kir": simulated.kir_from_outside,
}

parser = argparse.ArgumentParser(prog="python -m benchmarks.foreign")
parser.add_argument("tables", nargs="*", metavar="TABLE", help=f"of {', '.join(TABLES)}")
for name in parser.parse_args().tables or TABLES:
    with tempfile.TemporaryDirectory() as scratch:
        TABLES[name](Path(scratch))
