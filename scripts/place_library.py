from genarch.config.settings import parse
from genarch.stages.scaffold.place import place_library
from genarch.stages.scaffold.settings import Source
from genarch.workflow.job import job

with job(snakemake):
    settings = parse(Source, snakemake.params.settings)
    place_library(settings, snakemake.input.contigs, snakemake.output[0])
