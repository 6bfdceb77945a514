from genarch.config.settings import parse
from genarch.stages.scaffold.jobs import ScaffoldsJob
from genarch.stages.scaffold.scaffolds import build_scaffolds
from genarch.workflow.job import job

with job(snakemake):
    settings = parse(ScaffoldsJob, snakemake.params.settings)
    build_scaffolds(settings, snakemake.input.contigs, snakemake.input.placements, snakemake.output)
