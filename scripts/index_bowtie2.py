from genarch.stages.genotype.mapping import index_for_bowtie2
from genarch.workflow.job import job

with job(snakemake):
    index_for_bowtie2(snakemake.input[0], snakemake.output[0])
