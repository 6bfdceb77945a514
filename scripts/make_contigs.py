from genarch.config.settings import parse
from genarch.stages.scaffold.contigs import make_contigs
from genarch.stages.scaffold.jobs import ContigsJob
from genarch.workflow.job import job

with job(snakemake):
    settings = parse(ContigsJob, snakemake.params.settings)
    make_contigs(settings, **snakemake.output)
