from pathlib import Path

from genarch.age.settings import Thresholds
from genarch.config.settings import parse
from genarch.stages.breakpoints.batch import align_batch
from genarch.workflow.job import job

with job(snakemake):
    tasks = Path(snakemake.input[0]) / f"{snakemake.wildcards.batch}.jsonl"
    thresholds = parse(Thresholds, snakemake.params.settings)
    align_batch(tasks, thresholds, snakemake.output[0], snakemake.threads)
