from pathlib import Path

from genarch.stages.genotype.collecting import collect_calls
from genarch.workflow.job import job

with job(snakemake):
    collect_calls(snakemake.input, Path(snakemake.output.genotypes).parent)
