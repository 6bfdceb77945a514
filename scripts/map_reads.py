from genarch.stages.genotype.mapping import map_sample
from genarch.workflow.job import job

with job(snakemake):
    map_sample(
        snakemake.input.panel,
        snakemake.input.recruited,
        snakemake.params.locus,
        snakemake.output[0],
        snakemake.threads,
        snakemake.input.get("bowtie2"),
    )
