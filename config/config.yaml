# The example. All of its inputs are synthetic, made by `genarch.simulate.example`.
# Every section is optional, and paths start from the working directory.
# docs/config.md lists all the keys with their defaults.

seed: 1

# A KIR-like panel: 11 paralogous genes in four structures, with ragged ends.
loci:
  kir:
    panel: resources/example/panel.fa
    haplotypes: resources/example/haplotypes.tsv
    genes: resources/example/genes.tsv
