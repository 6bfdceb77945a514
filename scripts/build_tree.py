from pathlib import Path

from genarch.config.settings import parse
from genarch.stages.phylogeny.jobs import TreeJob
from genarch.stages.phylogeny.trees import build_tree
from genarch.workflow.job import job

with job(snakemake):
    settings = parse(TreeJob, snakemake.params.settings)
    folder = Path(snakemake.output[0]).parent
    build_tree(snakemake.input.maps, settings, folder, snakemake.threads)
