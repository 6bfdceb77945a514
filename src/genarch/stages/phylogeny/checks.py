"""What can be known to be wrong before any job starts."""

import re

from genarch.errors import InputError, nearest
from genarch.formats.maps.sizing import read_sizing_table
from genarch.formats.newick import read_newick
from genarch.stages.phylogeny.jobs import maps_job
from genarch.stages.phylogeny.leaves import check_leaves
from genarch.stages.phylogeny.settings import Config, Input


def check(config: Config) -> None:
    for name, entry in config.phylogenies.items():
        for locus in (item.locus for item in entry.inputs if isinstance(item, Input)):
            if locus is not None and locus not in config.loci:
                fix = nearest(locus, config.loci) or "Add it under `loci`."
                raise InputError(f"phylogenies.{name}: there is no locus '{locus}'. {fix}")
        job = maps_job(name, entry, config.seed)
        if braced := [source.path for source in job.sources if re.search("{.*}", source.path)]:
            raise InputError(
                f"{braced[0]}: Snakemake takes braces in a path for a wildcard. Rename it."
            )
        check_leaves(job)
        if entry.error_model.table:
            read_sizing_table(entry.error_model.table)
        for path in entry.compare_to:
            read_newick(path)
