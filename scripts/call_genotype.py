from pathlib import Path

from genarch.stages.genotype.calling import call_sample
from genarch.workflow.job import job

with job(snakemake):
    call_sample(
        dict(snakemake.input.items()), snakemake.params.settings, Path(snakemake.output.call).parent
    )
