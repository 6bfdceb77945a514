from genarch.stages.scaffold.pair_status import write_pair_status
from genarch.workflow.job import job

with job(snakemake):
    write_pair_status(
        snakemake.input.contigs,
        snakemake.input.summary,
        snakemake.input.placements,
        snakemake.output[0],
    )
