"""python -m benchmarks.reconstruct [hidden] [planted] [known] [real]"""

import sys
import tempfile
from pathlib import Path

from benchmarks.reconstruct import accuracy, planted, real

PARTS = {
    "hidden": accuracy.hidden,
    "planted": planted.planted,
    "known": accuracy.known,
    "real": real.held_out,
}

with tempfile.TemporaryDirectory() as scratch:
    for part in sys.argv[1:] or PARTS:
        PARTS[part](Path(scratch))
