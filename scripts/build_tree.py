from pathlib import Path

from genarch.stages.phylogeny.trees import build_tree
from genarch.workflow.job import job

with job(snakemake):
    folder = Path(snakemake.output[0]).parent
    build_tree(snakemake.input.maps, snakemake.params.settings, folder, snakemake.threads)
