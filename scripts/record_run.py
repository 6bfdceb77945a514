from genarch.stages.provenance import write_provenance
from genarch.workflow.job import job

with job(snakemake):
    write_provenance(snakemake.params.settings, snakemake.output[0])
