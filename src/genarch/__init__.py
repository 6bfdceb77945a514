"""Genotype, assemble and compare genome regions too repetitive for ordinary pipelines."""

__version__ = "0.1.0"
