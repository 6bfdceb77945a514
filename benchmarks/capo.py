"""CAPO's accuracy on real and evolved genomes, and its cost: `python -m benchmarks.capo`."""

import json
import sys
import tempfile
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np

from benchmarks.measure import DATA, print_table, run_measured
from genarch.capo.clustering import cluster
from genarch.capo.digestion import digest
from genarch.capo.error_model import ErrorModel
from genarch.capo.phylogeny import Phylogeny, infer_phylogeny
from genarch.capo.settings import Mers, Method
from genarch.capo.tree import partition_distance
from genarch.config.settings import plain
from genarch.formats.distances import read_matrix_values
from genarch.formats.maps.detection import read_maps
from genarch.formats.maps.enzymes import enzyme_motifs
from genarch.formats.maps.records import RestrictionMap
from genarch.formats.sequences import read_sequences
from genarch.formats.tree import Tree
from genarch.sequence.dna import encode
from genarch.simulate.maps import add_noise, evolved_maps, random_tree
from genarch.simulate.settings import MapNoise
from genarch.stages.phylogeny.jobs import TreeJob, file_label
from genarch.stages.phylogeny.leaves import write_collection
from genarch.stages.phylogeny.settings import AllowedErrors

GENOMES = sorted((DATA / "bacteria").glob("*.fa.gz"), key=lambda path: file_label(str(path)))
NAMES = [file_label(str(path)) for path in GENOMES]
SEEDS = range(1, 6)
APPENDIX_NOISE = MapNoise()
HEAVY_NOISE = MapNoise(missed_cuts=0.05, false_cuts=3)
CLADES = [
    ("Ecoli", "Sboydii", "Sdysenteriae", "Sflexneri"),
    ("Senterica",),
    ("Kpneumoniae", "Kvariicola"),
]
DEFAULT = Method(replicates=0)
THESIS_SETTINGS = {
    "a": (2, 0.9, "multi"),
    "b": (3, 0.8, "multi"),
    "c": (4, 0.7, "multi"),
    "d": (3, 0.8, "single"),
}
BUILD_TREE = """
import json, pathlib, sys
from genarch.config.settings import parse
from genarch.stages.phylogeny.jobs import TreeJob
from genarch.stages.phylogeny.trees import build_tree
maps = pathlib.Path(sys.argv[1])
build_tree(maps, parse(TreeJob, json.loads(sys.argv[2])), maps.parent)
"""

Maps = list[RestrictionMap]


def digests(enzyme: str) -> Maps:
    motifs = enzyme_motifs([enzyme])
    contigs = (digest(read_sequences(path)[0].sequence, motifs, True) for path in GENOMES)
    return [RestrictionMap(n, (c,), motifs, False) for n, c in zip(NAMES, contigs, strict=True)]


def infer(maps: Maps, method: Method) -> Phylogeny:
    return infer_phylogeny(maps, method, ErrorModel(), seed=1)


def noisy(maps: Maps, noise: MapNoise, seed: int) -> Maps:
    return [add_noise(m, noise, seed) for m in maps]


def right_neighbours(result: Phylogeny, mash: np.ndarray) -> int:
    """Among genomes with a relative within 0.03, those whose neighbour is within 0.005 of it."""
    not_itself = np.diag(np.full(len(mash), np.inf))
    best = (mash + not_itself).min(axis=1)
    chosen = mash[np.arange(len(mash)), (result.distances + not_itself).argmin(axis=1)]
    return int(((best <= 0.03) & (chosen <= best + 0.005)).sum())


def has_clade(tree: Tree, members: set[str]) -> bool:
    return sum(1 << i for i, name in enumerate(tree.names) if name in members) in tree.clades(
        tree.names
    )


def mean_scores(runs: list[Phylogeny], mash: np.ndarray, linkage: str, merge: str) -> str:
    """Right neighbours, clades and dT, with the runs' distances clustered in the given way."""
    mash_tree, scores = cluster(NAMES, mash, "nj", "single").tree, []
    for run in runs:
        tree = cluster(NAMES, run.distances, linkage, merge).tree
        clades = sum(has_clade(tree, {n for n in NAMES if n.startswith(c)}) for c in CLADES)
        scores.append((right_neighbours(run, mash), clades, partition_distance(tree, mash_tree)))
    return " / ".join(f"{mean:.3g}" for mean in np.mean(scores, axis=0))


def real_genomes(maps: Maps) -> None:
    mash = read_matrix_values(DATA / "bacteria" / "mash_distances.tsv")
    conditions = [[maps]]
    conditions += [[noisy(maps, n, seed) for seed in SEEDS] for n in (APPENDIX_NOISE, HEAVY_NOISE)]
    methods = [
        (name, replace(DEFAULT, similarity=name), ("single", "multi"))
        for name in ("sites", "opgen")
    ] + [
        (
            f"mers, {name} (k={k}, rho={rho})",
            replace(DEFAULT, similarity="mers", mers=Mers(k, rho)),
            (merge,),
        )
        for name, (k, rho, merge) in THESIS_SETTINGS.items()
    ]
    rows = []
    for label, method, merges in methods:
        results = [[infer(m, method) for m in sets] for sets in conditions]
        for merge, linkage in product(merges, ("nj", "upgma")):
            scores = [mean_scores(runs, mash, linkage, merge) for runs in results]
            rows.append([label, linkage, merge, *scores])
    print_table(
        "30 genomes, BamHI: right neighbours of 23 / clades of 3 / dT to the Mash tree of 54",
        ["similarity", "tree", "merge", "no noise", "appendix noise", "heavy noise"],
        rows,
    )


def irys_map() -> None:
    records = read_maps(DATA / "optical" / "ecoli_K12_irys_consensus.cmap.gz", "cmap", False, "kb")
    maps = [*digests("Nt.BspQI"), RestrictionMap("irys", tuple(m.contigs[0] for m in records))]
    rows = []
    for similarity in ("sites", "opgen", "mers"):
        result = infer(maps, replace(DEFAULT, similarity=similarity))
        names = result.tree.names
        nearest = names[np.argsort(result.distances[names.index("irys")], kind="stable")[1]]
        with_k12 = has_clade(result.tree, {"irys", *(name for name in names if "K12" in name)})
        rows.append([similarity, nearest, "yes" if with_k12 else "no"])
    columns = ["similarity", "nearest", "a clade with the three K-12 strains"]
    print_table("The measured Irys map among 30 Nt.BspQI digests", columns, rows)


def evolved_genomes() -> None:
    ancestor = encode(read_sequences(GENOMES[NAMES.index("Ecoli_K12_MG1655")])[0].sequence)
    rows = []
    for shortest, longest in [(0.0005, 0.002), (0.001, 0.005), (0.002, 0.01), (0.005, 0.02)]:
        recovered = []
        for seed in SEEDS:
            rng = np.random.default_rng(seed)
            truth = random_tree(32, shortest, longest, rng)
            exact = evolved_maps(ancestor, truth, enzyme_motifs(["BamHI"]), rng)
            measured = noisy(exact, APPENDIX_NOISE, seed)
            runs = [
                (exact, DEFAULT),
                (measured, DEFAULT),
                (noisy(exact, HEAVY_NOISE, seed), DEFAULT),
                (measured, replace(DEFAULT, merge="multi")),
                (measured, replace(DEFAULT, merge="multi", similarity="mers")),
            ]
            true = truth.splits(truth.names)
            found = (infer(*run).tree.splits(truth.names) for run in runs)
            recovered.append([len(true & splits) / len(true) for splits in found])
        rows.append([f"{shortest}-{longest}", *(f"{x:.1%}" for x in np.mean(recovered, axis=0))])
    columns = [
        "no noise",
        "appendix noise",
        "heavy noise",
        "appendix, multi-merge",
        "appendix, thesis b",
    ]
    print_table("32 evolved genomes: true splits recovered", ["branch lengths", *columns], rows)


def costs(maps: Maps) -> None:
    copies = [replace(m, name=f"{m.name}_{copy}") for copy in range(10) for m in maps]
    sets = {30: noisy(maps, APPENDIX_NOISE, 1), 300: noisy(copies, APPENDIX_NOISE, 1)}
    methods = {"default": {}, "thesis b": {"similarity": "mers", "merge": "multi"}}
    mash = run_measured(["mash", "triangle", *GENOMES])
    rows = [
        [
            "mash triangle",
            "30 genomes",
            f"{mash.cpu_seconds:.2f}",
            "1.00",
            "",
            f"{mash.peak_mb:.0f}",
        ]
    ]
    with tempfile.TemporaryDirectory() as folder:
        stored = Path(folder) / "maps.json"
        for (label, options), count in product(methods.items(), sets):
            write_collection(stored, sets[count])
            settings = json.dumps(plain(TreeJob(Method(**options), AllowedErrors(), seed=1)))
            command = [sys.executable, "-c", BUILD_TREE, stored, settings]
            if count == 30:
                run_measured(command)  # fills the Numba cache
            used = run_measured(command)
            seconds, pairs = used.cpu_seconds, count * (count - 1) / 2
            figures = [seconds, seconds / mash.cpu_seconds, 1000 * seconds / pairs]
            rows.append(
                [label, f"{count} maps", *(f"{x:.2f}" for x in figures), f"{used.peak_mb:.0f}"]
            )
    columns = ["method", "input", "CPU s", "ratio to Mash", "ms a pair", "peak MB"]
    print_table("From maps to tree", columns, rows)


if __name__ == "__main__":
    bamhi = digests("BamHI")
    costs(bamhi)
    real_genomes(bamhi)
    irys_map()
    evolved_genomes()
