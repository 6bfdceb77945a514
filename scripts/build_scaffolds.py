from genarch.stages.scaffold.scaffolds import build_scaffolds
from genarch.workflow.job import job

with job(snakemake):
    build_scaffolds(
        snakemake.params.settings,
        snakemake.input.contigs,
        snakemake.input.placements,
        snakemake.output,
    )
