"""Where exactly does each contig break from the reference? AGE, over a set of contigs."""
