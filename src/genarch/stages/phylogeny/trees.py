"""From the leaves' maps to the tree and its tables."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import astuple, fields
from pathlib import Path
from typing import Any

from genarch.capo.maps import ErrorModel, RestrictionMap
from genarch.capo.neighbours import Neighbour, Stretch, nearest_neighbours
from genarch.capo.phylogeny import Method, infer_phylogeny
from genarch.formats.distances import write_matrix, write_phylip
from genarch.formats.maps.collection import read_collection
from genarch.formats.maps.sizing import read_sizing_table
from genarch.formats.newick import write_newick
from genarch.formats.tables import write_table
from genarch.formats.text import PathLike

FEW_SITES = 20
FEW_MATCHED = 0.2  # as a share of the map's sites

_log = logging.getLogger(__name__)


def build_tree(
    collection: PathLike, settings: Mapping[str, Any], folder: Path, threads: int = 1
) -> None:
    maps, method = read_collection(collection), _method(settings)
    result = infer_phylogeny(maps, method, threads)
    names = result.tree.names
    neighbours = nearest_neighbours(maps, result.distances, method.scoring(maps))
    _write_neighbours(folder, maps, neighbours)
    write_table(folder / "rounds.tsv", ["round", "clusters"], enumerate(result.clusters_left))
    write_matrix(folder / "similarities.tsv", names, result.similarities)
    write_matrix(folder / "distances.tsv", names, result.distances)
    write_phylip(folder / "distances.phy", names, result.distances)
    write_newick(folder / "tree.nwk", result.tree)


def _method(settings: Mapping[str, Any]) -> Method:
    errors = settings["error_model"]
    table = read_sizing_table(errors["table"]) if errors["table"] else ()
    return Method(
        similarity=settings["similarity"],
        linkage=settings["tree"],
        merge=settings["merge"],
        errors=ErrorModel(errors["sizing"], errors["resolution"], table),
        k=settings["mers"]["k"],
        rho=settings["mers"]["rho"],
        soma_deviations=settings["soma"]["deviations"],
        soma_min_score=settings["soma"]["min_score"],
        replicates=settings["replicates"],
        seed=settings["seed"],
    )


def _write_neighbours(
    folder: Path, maps: Sequence[RestrictionMap], neighbours: Sequence[Neighbour]
) -> None:
    pairs = list(zip(maps, neighbours, strict=True))
    write_table(
        folder / "leaves.tsv",
        [
            "name",
            "kind",
            "contigs",
            "length",
            "sites",
            "neighbour",
            "distance",
            "matched_sites",
            "warnings",
        ],
        (_leaf_row(m, neighbour) for m, neighbour in pairs),
    )
    write_table(
        folder / "alignments.tsv",
        ["name", "neighbour", *(column.name for column in fields(Stretch))],
        ([m.name, near.name, *astuple(stretch)] for m, near in pairs for stretch in near.stretches),
    )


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
