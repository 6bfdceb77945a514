"""COMBAT: the coding regions that two genomes share, one to one. Start at `search.compare`."""
