import sys
import tempfile
from pathlib import Path

from benchmarks.combat.accuracy import controls, schemes, yeast
from benchmarks.combat.runs import warm_up
from benchmarks.combat.scale import scale

TABLES = {table.__name__: table for table in (yeast, schemes, controls, scale)}

with tempfile.TemporaryDirectory() as folder:
    warm_up(Path(folder))
    for name in sys.argv[1:] or TABLES:
        TABLES[name](Path(folder))
