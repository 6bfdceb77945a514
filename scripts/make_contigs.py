from genarch.stages.scaffold.contigs import make_contigs
from genarch.workflow.job import job

with job(snakemake):
    make_contigs(snakemake.params.settings, **snakemake.output)
