"""python -m benchmarks.genotype [TABLE...]"""

import argparse
import tempfile
from pathlib import Path

from benchmarks.genotype import accuracy, inputs, speed

TABLES = {
    "paper": accuracy.paper_experiment,
    "mappers": accuracy.mapper_agreement,
    "hidden": accuracy.kir_hidden,
    "random": accuracy.kir_random_pairs,
    "c4": accuracy.c4_hidden,
    "inputs": inputs.real_inputs,
    "speed": speed.end_to_end,
    "solver": speed.one_solve,
    "scaling": speed.scaling,
}

parser = argparse.ArgumentParser(prog="python -m benchmarks.genotype")
parser.add_argument("tables", nargs="*", metavar="TABLE", help=f"of {', '.join(TABLES)}")
for name in parser.parse_args().tables or TABLES:
    with tempfile.TemporaryDirectory() as scratch:
        TABLES[name](Path(scratch))
