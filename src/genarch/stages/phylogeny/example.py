"""The example's noisy BamHI maps of twelve strains, and the tree that they evolved along."""

from pathlib import Path

import numpy as np

from genarch.formats.maps.records import KB
from genarch.formats.newick import write_newick
from genarch.formats.tables import write_table
from genarch.simulate.maps import add_noise, evolved_maps, random_tree
from genarch.simulate.settings import MapNoise

_SEED = 2007
_STRAINS = 12
_GENOME_LENGTH = 2_000_000


def write(directory: Path) -> None:
    rng = np.random.default_rng(_SEED)
    tree = random_tree(_STRAINS, 0.002, 0.008, rng)
    ancestor = rng.integers(4, size=_GENOME_LENGTH, dtype=np.uint8)
    sizes = {}
    for exact in evolved_maps(ancestor, tree, frozenset({"GGATCC"}), rng):
        (contig,) = add_noise(exact, MapNoise(), _SEED).contigs
        sizes[exact.name] = np.round(np.diff(contig.unrolled(1)) / KB, 3).tolist()
    width = max(map(len, sizes.values()))
    rows = ([name, *row] + [0] * (width - len(row)) for name, row in sorted(sizes.items()))
    write_table(directory / "strains.matrix", ["name", *map(str, range(1, width + 1))], rows)
    write_newick(directory / "strains.nwk", tree)
