from pathlib import Path

from genarch.config.settings import parse
from genarch.stages.breakpoints.jobs import Planning
from genarch.stages.breakpoints.plan import plan
from genarch.stages.breakpoints.settings import Inputs
from genarch.workflow.job import job

with job(snakemake):
    inputs = parse(Inputs, dict(snakemake.input.items()))
    settings = parse(Planning, snakemake.params.settings)
    plan(inputs, settings, Path(snakemake.output[0]), snakemake.threads)
