from genarch.config.settings import parse
from genarch.stages.panels.gathering import copy_panel, download_panel
from genarch.stages.panels.settings import Ncbi
from genarch.workflow.job import job

with job(snakemake):
    if download := snakemake.params.download:
        download_panel(download["accessions"], parse(Ncbi, download), snakemake.output[0])
    else:
        copy_panel(snakemake.input[0], snakemake.output[0])
