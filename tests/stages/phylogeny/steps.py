import csv

import numpy as np

from genarch.config.settings import parse
from genarch.sequence.dna import decode
from genarch.stages.phylogeny import leaves
from genarch.stages.phylogeny.checks import check
from genarch.stages.phylogeny.jobs import maps_job, tree_job
from genarch.stages.phylogeny.leaves import read_collection
from genarch.stages.phylogeny.settings import Config
from genarch.stages.phylogeny.trees import build_tree
from genarch.workflow.stages import complete_config

DNA = decode(np.random.default_rng(1).integers(4, size=200_000, dtype=np.uint8))


class Stage:
    """Runs the stage's functions as the rules do, in the working directory."""

    def __init__(self, root):
        self.root, self.folder = root, root / "phylogenies" / "t"

    def write(self, files):
        for name, text in files.items():
            (self.root / name).parent.mkdir(exist_ok=True)
            (self.root / name).write_text(text)

    def maps(self, **entry):
        self.config = parse(Config, complete_config({"phylogenies": {"t": entry}}))
        self.entry = self.config.phylogenies["t"]
        check(self.config)
        leaves.collect_maps(maps_job("t", self.entry, 1), self.folder / "maps.json")
        return {m.name: m for m in read_collection(self.folder / "maps.json")}

    def leaves(self, **entry):
        self.maps(**entry)
        build_tree(self.folder / "maps.json", tree_job(self.entry, 1), self.folder)
        with (self.folder / "leaves.tsv").open() as file:
            return {row["name"]: row for row in csv.DictReader(file, delimiter="\t")}
