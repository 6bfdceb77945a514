"""What is each sample's own sequence? From its call and its reads to its haplotypes."""
