"""A sample's own haplotypes, refined from its called pair until the SAGE score stops improving.

`recombinants`, `junctions`, `small_variants` and `phasing` propose changes. `screening` picks a
compatible set by k-mer counts, `scoring` maps the reads again and prices each change, and `refine`
repeats that.
"""
