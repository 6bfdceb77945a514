from genarch.config.settings import parse
from genarch.stages.scaffold.jobs import ReadsJob
from genarch.stages.scaffold.simulate import simulate_library
from genarch.workflow.job import job

with job(snakemake):
    settings = parse(ReadsJob, snakemake.params.settings)
    simulate_library(settings, snakemake.input, *snakemake.output)
