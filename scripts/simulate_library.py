from genarch.stages.scaffold.simulate import simulate_library
from genarch.workflow.job import job

with job(snakemake):
    simulate_library(snakemake.params.settings, snakemake.input, *snakemake.output)
