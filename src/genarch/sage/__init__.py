"""SAGE: score haplotypes by how well reads both match and cover them."""
