from genarch.config.settings import parse
from genarch.stages.genotype.jobs import Recruiting
from genarch.stages.genotype.recruiting import recruit_sample
from genarch.workflow.job import job

with job(snakemake):
    settings = parse(Recruiting, snakemake.params.settings)
    recruit_sample(settings, snakemake.input.indexes, snakemake.input.paralogs, snakemake.output[0])
