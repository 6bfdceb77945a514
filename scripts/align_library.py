from genarch.stages.scaffold.align import align_library
from genarch.workflow.job import job

with job(snakemake):
    align_library(
        snakemake.params.library, snakemake.input.contigs, snakemake.output[0], snakemake.threads
    )
