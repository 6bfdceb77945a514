from pathlib import Path

from genarch.workflow.job import job
from genarch.workflow.report import write_report

with job(snakemake):
    write_report(snakemake.params.settings, Path(snakemake.output[0]))
