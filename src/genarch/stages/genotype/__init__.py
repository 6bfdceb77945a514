"""The `genotype` stage: index, simulate, recruit, map, call and collect."""
