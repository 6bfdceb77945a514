from genarch.config.names import user_name
from genarch.stages.panels.searching import choose_paralogs
from genarch.workflow.job import job

with job(snakemake):
    choose_paralogs(
        user_name(snakemake.wildcards.locus),
        snakemake.input.panel,
        **snakemake.params.files,
        folders=snakemake.input.searches,
        fasta=snakemake.output.fasta,
        table=snakemake.output.table,
    )
