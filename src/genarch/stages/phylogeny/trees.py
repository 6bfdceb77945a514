"""From the leaves' maps to the tree and its tables."""

import logging
from pathlib import Path

from genarch.capo.aligned_similarity import Neighbour, Stretch, nearest_neighbours
from genarch.capo.error_model import ErrorModel
from genarch.capo.phylogeny import infer_phylogeny, scoring_for
from genarch.formats.distances import write_matrix, write_phylip
from genarch.formats.maps.records import RestrictionMap
from genarch.formats.maps.sizing import read_sizing_table
from genarch.formats.newick import write_newick
from genarch.formats.tables import write_table
from genarch.formats.text import PathLike
from genarch.stages.phylogeny.jobs import TreeJob
from genarch.stages.phylogeny.leaves import read_collection

LEAF_COLUMNS = [
    *["name", "kind", "contigs", "length", "sites"],
    *["neighbour", "distance", "matched_sites", "warnings"],
]
FEW_SITES = 20
FEW_MATCHED = 0.2  # as a share of the map's sites

_log = logging.getLogger(__name__)


def build_tree(collection: PathLike, job: TreeJob, folder: Path, threads: int = 1) -> None:
    maps = read_collection(collection)
    table = read_sizing_table(job.errors.table) if job.errors.table else ()
    errors = ErrorModel(job.errors.sizing, job.errors.resolution, table)
    result = infer_phylogeny(maps, job.method, errors, job.seed, threads)
    names = result.tree.names
    neighbours = nearest_neighbours(maps, result.distances, scoring_for(maps, job.method, errors))
    write_table(folder / "leaves.tsv", LEAF_COLUMNS, map(_leaf_row, maps, neighbours))
    pairs = zip(maps, neighbours, strict=True)
    stretches = ([m.name, near.name, *stretch] for m, near in pairs for stretch in near.stretches)
    write_table(folder / "alignments.tsv", ["name", "neighbour", *Stretch._fields], stretches)
    write_table(folder / "rounds.tsv", ["round", "clusters"], enumerate(result.clusters_left))
    write_matrix(folder / "similarities.tsv", names, result.similarities)
    write_matrix(folder / "distances.tsv", names, result.distances)
    write_phylip(folder / "distances.phy", names, result.distances)
    write_newick(folder / "tree.nwk", result.tree)


def _leaf_row(leaf: RestrictionMap, neighbour: Neighbour) -> list[object]:
    warning = ""
    if leaf.site_count < FEW_SITES:
        warning = "too few sites"
    elif neighbour.matched_sites < FEW_MATCHED * leaf.site_count:
        warning = "no close relative"
    if warning:
        _log.warning("warning: %s: %s, so its place in the tree is unreliable", leaf.name, warning)
    kind = "measured" if leaf.measured else "digest"
    own = [leaf.name, kind, len(leaf.contigs), round(leaf.length), leaf.site_count]
    return [*own, neighbour.name, neighbour.distance, neighbour.matched_sites, warning]
