from genarch.stages.panels.gathering import copy_panel, download_panel
from genarch.workflow.job import job

with job(snakemake):
    if snakemake.input:
        copy_panel(snakemake.input[0], snakemake.output[0])
    else:
        download_panel(snakemake.params.download, snakemake.output[0])
