"""What the Snakefile and its scripts need, free of Snakemake and of heavy imports."""
