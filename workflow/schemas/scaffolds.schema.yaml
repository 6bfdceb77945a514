$schema: https://json-schema.org/draft/2020-12/schema
description: One diploid genome or region to assemble, scaffold and phase.
type: object
additionalProperties: false
properties:
  libraries:
    description: The read libraries, shortest insert first.
    type: array
    maxItems: 100
    items: {$ref: library.schema.yaml}
    default: []
  soapdenovo:
    description: A SOAPdenovo library file. Its libraries follow those in `libraries`.
    type: string
  contigs:
    description: Contigs as FASTA or GFA 1. They are assembled from the libraries if absent.
    type: string
  depths:
    description: >-
      A table with the columns `contig` and `depth`, or the word `reads` to measure depths. If
      absent, depths come from the contigs' headers, or else from the reads.
    type: string
  k:
    description: The assembler's k-mer length, an odd number. Chosen from the reads if absent.
    type: integer
    minimum: 15
    maximum: 63
  min_count:
    description: The assembler drops k-mers seen fewer times. Chosen from the reads if absent.
    type: integer
    minimum: 1
  mapper:
    description: What places reads on contigs. `auto` is Bowtie2 where it is installed.
    enum: [builtin, bowtie2, auto]
    default: builtin
  mode:
    description: "`diploid`, or the paper's haploid `greedy` mode."
    enum: [diploid, greedy]
    default: diploid
  min_support:
    description: The fewest reads or pairs that make a link, or that phase two bubbles.
    type: integer
    minimum: 1
    default: 2
  classifier:
    description: What judges imperfect bubbles. `rule` needs no training.
    enum: [mlp, svm, forest, logistic, rule]
    default: mlp
  diploid_depth:
    description: The depth of homozygous contigs, in the unit of the depths. Estimated if absent.
    type: number
    exclusiveMinimum: 0
  excluded_edges:
    description: Draw the edges that no scaffold uses in graph.dot too, dashed.
    type: boolean
    default: false
  pair_status:
    description: Write pair_status.tsv, which says how each pair was used.
    type: boolean
    default: false
  truth:
    description: FASTA files of the two true haplotypes, to evaluate the result against.
    type: array
    items: {type: string}
    minItems: 2
    maxItems: 2
  simulate:
    description: The diploid genome that libraries with `coverage` are simulated from.
    type: object
    additionalProperties: false
    required: [genome]
    properties:
      genome:
        description: FASTA of the first haplotype.
        type: string
      second_haplotype:
        description: FASTA of the second haplotype. It is generated if absent.
        type: string
      heterozygosity:
        description: SNPs and short indels for each base.
        type: number
        minimum: 0
        maximum: 0.2
        default: 0.04
      indel_share:
        description: The share of those that are indels.
        type: number
        minimum: 0
        maximum: 1
        default: 0.1
      svs_per_mb:
        description: Deletions, insertions, duplications and inversions for each Mb.
        type: number
        minimum: 0
        maximum: 1000
        default: 10
      max_sv_length:
        description: Their lengths are log-uniform from 50 to this.
        type: integer
        minimum: 50
        maximum: 1000000
        default: 2000
