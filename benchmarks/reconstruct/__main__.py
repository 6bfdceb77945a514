"""python -m benchmarks.reconstruct [hidden] [planted] [known] [real]"""

from benchmarks.measure import run_tables
from benchmarks.reconstruct import accuracy, planted, real

TABLES = {
    "hidden": accuracy.hidden,
    "planted": planted.planted,
    "known": accuracy.known,
    "real": real.held_out,
}

run_tables("benchmarks.reconstruct", TABLES)
