"""python -m benchmarks.genotype [TABLE...]"""

from benchmarks.genotype import accuracy, inputs, speed
from benchmarks.measure import run_tables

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

run_tables("benchmarks.genotype", TABLES)
