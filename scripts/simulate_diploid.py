from genarch.stages.scaffold.simulate import simulate_diploid
from genarch.workflow.job import job

with job(snakemake):
    simulate_diploid(
        snakemake.params.settings, snakemake.output.haplotypes, snakemake.output.variants
    )
