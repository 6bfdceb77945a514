from pathlib import Path

from genarch.stages.compare.search import search_genome
from genarch.workflow.job import job

with job(snakemake):
    search_genome(snakemake.params.search, Path(snakemake.output[0]).parent)
