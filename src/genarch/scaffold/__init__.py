"""Diploid assembly and scaffolding, after ScaffoldScaffolder (Bodily et al. 2015).

`unitigs.assemble` turns reads into contigs, `placement.ContigIndex` places reads on them, and
`scaffolder.scaffold` turns both into two phased haplotypes.
"""
