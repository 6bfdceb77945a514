from genarch.stages.genotype.simulating import simulate_sample
from genarch.workflow.job import job

with job(snakemake):
    simulate_sample(
        snakemake.input.panels,
        next(iter(snakemake.input.profile), None),
        snakemake.params.settings,
        snakemake.output[0],
    )
