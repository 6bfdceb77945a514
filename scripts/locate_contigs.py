from pathlib import Path

from genarch.stages.breakpoints.plan import plan
from genarch.workflow.job import job

with job(snakemake):
    entry = snakemake.params.entry | dict(snakemake.input.items())
    plan(entry, Path(snakemake.output[0]), snakemake.threads)
