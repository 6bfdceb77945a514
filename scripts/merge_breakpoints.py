from pathlib import Path

from genarch.stages.breakpoints.merge import merge
from genarch.workflow.job import job

with job(snakemake):
    inputs = snakemake.input
    merge(inputs.reference, Path(inputs.tasks[0]), inputs.batches, Path(snakemake.output[0]).parent)
