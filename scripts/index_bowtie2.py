from genarch.stages.genotype.archives import read_panel
from genarch.stages.genotype.mapping import index_for_bowtie2
from genarch.workflow.job import job

with job(snakemake):
    index_for_bowtie2(read_panel(snakemake.input[0]).stretches, snakemake.output[0])
