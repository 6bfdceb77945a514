from genarch.stages.phylogeny.tree_distances import compare_trees
from genarch.workflow.job import job

with job(snakemake):
    compare_trees(snakemake.input.tree, snakemake.params.settings["others"], snakemake.output[0])
