from pathlib import Path

from genarch.stages.compare.merge import merge_searches
from genarch.workflow.job import job

with job(snakemake):
    merge_searches(snakemake.params.queries, Path(snakemake.output[0]).parent)
