from genarch.stages.reconstruct.collecting import collect_reconstructions
from genarch.workflow.job import job

with job(snakemake):
    collect_reconstructions(snakemake.input, snakemake.output[0])
