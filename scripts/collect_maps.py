from genarch.config.settings import parse
from genarch.stages.phylogeny.jobs import MapsJob
from genarch.stages.phylogeny.leaves import collect_maps
from genarch.workflow.job import job

with job(snakemake):
    settings = parse(MapsJob, snakemake.params.settings)
    collect_maps(settings, snakemake.output[0])
