# The example. All of its inputs are synthetic, made by `genarch.workflow.example`.
# Every section is optional, and paths start from the working directory.
# docs/config.md lists all the keys with their defaults.

seed: 1

# A KIR-like panel: 11 paralogous genes in four structures, with ragged ends.
loci:
  kir:
    panel: resources/example/panel.fa
    haplotypes: resources/example/haplotypes.tsv
    genes: resources/example/genes.tsv

# Which two haplotypes does each sample carry?
samples: config/samples.tsv
genotype:
  mapper: auto  # Bowtie2 if it is installed, or else the built-in mapper
  model: robust  # or `paper`, the published score

# What is each sample's own sequence? `novel_deletion` carries a deletion that its panel lacks.
reconstruct:
  enabled: true

# Where exactly does each contig break from the reference?
breakpoints:
  assembly:
    reference: resources/example/sv_reference.fa
    contigs: resources/example/sv_contigs.fa # or long reads, as FASTA or FASTQ
    candidates: resources/example/sv_calls.bed # optional: VCF, BED or BEDPE

# What are the two phased sequences of a heterozygous genome? These reads are simulated, so the
# result is also evaluated. With your own: `libraries: [{fq1: a_1.fq.gz, fq2: a_2.fq.gz}]`.
scaffolds:
  diploid:
    simulate: {genome: resources/example/diploid_genome.fa, heterozygosity: 0.01}
    libraries:
      - {coverage: 40, insert_size: 400}
      - {coverage: 30, insert_size: 1000}

# Which coding regions do two genomes share, one to one? `query` may also be a list.
comparisons:
  kir_a_vs_b:
    target: {locus: kir, haplotype: H01}
    query: {locus: kir, haplotype: H09}
  species:
    target: {file: resources/example/species_a.fa, annotation: resources/example/species_a.gff3}
    query: {file: resources/example/species_b.fa, annotation: resources/example/species_b.gff3}

# How are these genomes or optical maps related?
phylogenies:
  kir:
    inputs: [{locus: kir}]
    enzyme: HaeIII # short haplotypes need an enzyme that cuts often
  strains:
    inputs: [resources/example/strains.matrix] # measured maps, one a row
    enzyme: BamHI
    circular: true
    compare_to: [resources/example/strains.nwk]
