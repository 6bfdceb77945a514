from genarch.stages.panels.searching import search_file
from genarch.workflow.job import job

with job(snakemake):
    inputs = snakemake.input
    search_file(inputs.sequences, snakemake.params.loci, inputs.panels, snakemake.output[0])
