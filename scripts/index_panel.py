from genarch.stages.genotype.indexing import write_index
from genarch.workflow.job import job

with job(snakemake):
    write_index(
        snakemake.input.panel,
        snakemake.input.paralogs,
        snakemake.params.read_length,
        snakemake.output.panel,
        snakemake.output.intervals,
    )
