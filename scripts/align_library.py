from genarch.config.settings import parse
from genarch.stages.scaffold.place import align_library
from genarch.stages.scaffold.settings import Source
from genarch.workflow.job import job

with job(snakemake):
    settings = parse(Source, snakemake.params.settings)
    align_library(settings, snakemake.input.contigs, snakemake.output[0], snakemake.threads)
