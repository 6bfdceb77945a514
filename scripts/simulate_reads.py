from genarch.config.settings import parse
from genarch.stages.genotype.jobs import Simulating
from genarch.stages.genotype.simulating import simulate_sample
from genarch.workflow.job import job

with job(snakemake):
    settings = parse(Simulating, snakemake.params.settings)
    profile = next(iter(snakemake.input.profile), None)
    simulate_sample(settings, snakemake.input.panels, profile, snakemake.output[0])
