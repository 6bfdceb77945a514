"""Which two known haplotypes does each sample carry? Index, recruit, map, call and collect."""
