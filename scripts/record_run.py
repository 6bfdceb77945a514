from genarch.workflow.job import job
from genarch.workflow.provenance import write_provenance

with job(snakemake):
    write_provenance(snakemake.params.settings, snakemake.output[0])
