from pathlib import Path

from genarch.config.settings import parse
from genarch.stages.genotype.calling import call_sample
from genarch.stages.genotype.jobs import Calling
from genarch.stages.genotype.placed import Placed
from genarch.workflow.job import job

with job(snakemake):
    settings, files = parse(Calling, snakemake.params.settings), snakemake.input
    placed = Placed.read(settings.subject, files.panel, files.recruited, files.placements)
    call_sample(settings, placed, Path(snakemake.output.call).parent)
