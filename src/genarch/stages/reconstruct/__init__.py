"""The reconstruct stage: from a sample's call to its own haplotypes."""
