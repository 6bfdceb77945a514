from genarch.errors import InputError
from genarch.workflow.job import job

with job(snakemake):
    raise InputError(snakemake.params.reason)
