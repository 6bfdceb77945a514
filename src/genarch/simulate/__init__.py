"""Seeded generators of sequences, reads and maps."""
