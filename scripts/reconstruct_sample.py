from pathlib import Path

from genarch.stages.reconstruct.refining import reconstruct_sample
from genarch.workflow.job import job

with job(snakemake):
    reconstruct_sample(
        dict(snakemake.input.items()),
        snakemake.params.settings,
        Path(snakemake.output.summary).parent,
    )
