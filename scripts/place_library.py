from genarch.stages.scaffold.place import place_library
from genarch.workflow.job import job

with job(snakemake):
    place_library(snakemake.params.library, snakemake.input.contigs, snakemake.output[0])
