"""What are the two phased sequences of a heterozygous genome? From libraries to scaffolds."""
