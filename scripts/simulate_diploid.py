from genarch.config.settings import parse
from genarch.stages.scaffold.jobs import DiploidJob
from genarch.stages.scaffold.simulate import simulate_diploid
from genarch.workflow.job import job

with job(snakemake):
    settings = parse(DiploidJob, snakemake.params.settings)
    simulate_diploid(settings, snakemake.output.haplotypes, snakemake.output.variants)
