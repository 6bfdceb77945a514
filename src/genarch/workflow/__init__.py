"""What the Snakefile and its scripts import: all that knows Snakemake, and nothing heavy."""
