from pathlib import Path

from genarch.stages.breakpoints.batch import align_batch
from genarch.workflow.job import job

with job(snakemake):
    tasks = Path(snakemake.input[0]) / f"{snakemake.wildcards.batch}.jsonl"
    align_batch(tasks, snakemake.params.thresholds, snakemake.output[0], snakemake.threads)
