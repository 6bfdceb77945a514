from genarch.stages.phylogeny.leaves import collect_maps
from genarch.workflow.job import job

with job(snakemake):
    collect_maps(snakemake.params.settings, snakemake.output[0])
