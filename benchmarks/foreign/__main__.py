"""python -m benchmarks.foreign [TABLE...]"""

from benchmarks.foreign import real, simulated
from benchmarks.measure import run_tables

TABLES = {
    "real": real.samples,
    "mhc": simulated.whole_mhc,
    "rh": simulated.whole_rh,
    "kir": simulated.kir_from_outside,
}

run_tables("benchmarks.foreign", TABLES)
