"""What can be known to be wrong before any job starts."""

import re
from collections.abc import Collection

from genarch.errors import InputError, nearest
from genarch.formats.maps.sizing import read_sizing_table
from genarch.formats.newick import read_newick
from genarch.stages.phylogeny.jobs import MapsJob, maps_job
from genarch.stages.phylogeny.leaves import check_leaves
from genarch.stages.phylogeny.settings import Config, Input, Phylogeny


def check(config: Config) -> None:
    for name, entry in config.phylogenies.items():
        _check_loci(name, entry, config.loci)
        job = maps_job(name, entry, config.seed)
        _check_paths(job)
        check_leaves(job)
        if entry.error_model.table:
            read_sizing_table(entry.error_model.table)
        for path in entry.compare_to:
            read_newick(path)


def _check_loci(name: str, entry: Phylogeny, loci: Collection[str]) -> None:
    for item in entry.inputs:
        if isinstance(item, Input) and item.locus is not None and item.locus not in loci:
            raise InputError(
                f"phylogenies.{name}: there is no locus '{item.locus}'. "
                f"{nearest(item.locus, loci) or 'Add it under `loci`.'}"
            )


def _check_paths(job: MapsJob) -> None:
    for path in (source.path for source in job.sources):
        if re.search("{.*}", path):
            raise InputError(f"{path}: Snakemake takes braces in a path for a wildcard. Rename it.")
