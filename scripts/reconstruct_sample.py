from pathlib import Path

from genarch.config.settings import parse
from genarch.stages.genotype.placed import Placed
from genarch.stages.reconstruct.jobs import Reconstructing
from genarch.stages.reconstruct.refining import reconstruct_sample
from genarch.workflow.job import job

with job(snakemake):
    settings, files = parse(Reconstructing, snakemake.params.settings), snakemake.input
    placed = Placed.read(settings.subject, files.panel, files.recruited, files.placements)
    folder = Path(snakemake.output.summary).parent
    reconstruct_sample(settings, placed, Path(files.call).parent, folder)
