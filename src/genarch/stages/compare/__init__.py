"""Which coding regions do two genomes share, one to one? COMBAT, a job for each query genome."""
