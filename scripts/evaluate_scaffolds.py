from genarch.stages.scaffold.evaluate import evaluate_scaffolds
from genarch.workflow.job import job

with job(snakemake):
    evaluate_scaffolds(
        snakemake.input.truth,
        snakemake.input.graph,
        snakemake.input.placements,
        snakemake.input,
        snakemake.output,
    )
