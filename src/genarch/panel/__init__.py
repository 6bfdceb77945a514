"""A haplotype panel, indexed: one strand, the shared interval, and the distinct stretches."""
