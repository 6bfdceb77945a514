from genarch.report.page import write_report
from genarch.workflow.job import job

with job(snakemake):
    write_report(snakemake.params.settings, snakemake.output[0])
