from genarch.stages.genotype.recruiting import recruit_sample
from genarch.workflow.job import job

with job(snakemake):
    recruit_sample(
        snakemake.input.indexes,
        next(iter(snakemake.input.simulated), None),
        snakemake.params.settings,
        snakemake.output[0],
    )
