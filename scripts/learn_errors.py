from genarch.stages.genotype.error_profiles import learn_profile
from genarch.workflow.job import job

with job(snakemake):
    learn_profile(
        snakemake.input.alignments, snakemake.input.reference or None, snakemake.output[0]
    )
