from pathlib import Path

from genarch.config.settings import parse
from genarch.stages.compare.jobs import Search
from genarch.stages.compare.search import search_genome
from genarch.workflow.job import job

with job(snakemake):
    search_genome(parse(Search, snakemake.params.settings), Path(snakemake.output[0]).parent)
