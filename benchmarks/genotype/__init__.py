"""Genotyping: accuracy on real panels with ART reads, and speed against Bowtie2 and OR-Tools."""
