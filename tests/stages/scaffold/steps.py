import numpy as np

from genarch.config.settings import parse
from genarch.formats.sequences import read_sequences
from genarch.stages.scaffold.contigs import make_contigs
from genarch.stages.scaffold.example import repetitive_genome
from genarch.stages.scaffold.jobs import SCAFFOLD_FILES, Plan
from genarch.stages.scaffold.place import place_library
from genarch.stages.scaffold.scaffolds import build_scaffolds
from genarch.stages.scaffold.settings import Config
from genarch.workflow.stages import complete_config
from tests.scaffold.genomes import mutated, sequenced

GENOME = repetitive_genome(8000, np.random.default_rng(3))
HAPLOTYPES = [GENOME, mutated(GENOME, 0.02)]
READS = sequenced(HAPLOTYPES, coverage=20)


def config_of(**given):
    return parse(Config, complete_config({"scaffolds": {"x": given}}))


def run(results, **given):
    """The stage's jobs, in order. Returns the folder of the results."""
    plan, folder = Plan("x", config_of(**given).scaffolds["x"], 1), results / "scaffolds" / "x"
    gfa, fasta, facts = (folder / f"contigs.{suffix}" for suffix in ("gfa", "fa", "json"))
    make_contigs(plan.contigs_job(), gfa, fasta, facts)
    placements = [folder / f"{name}.npz" for name in plan.libraries]
    for name, path in zip(plan.libraries, placements, strict=True):
        place_library(plan.source(name), gfa, path)
    outputs = {key: folder / file for key, file in SCAFFOLD_FILES.items()}
    build_scaffolds(plan.scaffolds_job(), gfa, placements, outputs)
    return folder


def sequences(path):
    return {name: bases for name, bases, _ in read_sequences(path)} if path.stat().st_size else {}
