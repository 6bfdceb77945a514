$schema: https://json-schema.org/draft/2020-12/schema
description: A library needs exactly one of `fq1`, `alignments` and `coverage`.
type: object
additionalProperties: false
properties:
  fq1:
    description: FASTQ or FASTA of the first mates, or of interleaved pairs or single reads.
    type: string
  fq2:
    description: The second mates.
    type: string
  alignments:
    description: SAM or BAM of the reads against `contigs`, or a list of two, one for each mate.
    type: [string, array]
    items: {type: string}
    minItems: 1
    maxItems: 2
  coverage:
    description: Simulate the library from `simulate`, at this depth over both haplotypes.
    type: number
    exclusiveMinimum: 0
    maximum: 1000
  insert_size:
    description: The mean length of a fragment, reads included. Estimated if absent.
    type: number
    minimum: 20
    maximum: 200000
  insert_sd:
    description: The standard deviation of that length. Estimated if absent.
    type: number
    exclusiveMinimum: 0
    maximum: 100000
  orientation:
    description: "`fr` for paired-end reads, `rf` for mate pairs, or `auto` to estimate it."
    enum: [auto, fr, rf]
    default: auto
  rank:
    description: Libraries of lower rank link chains first. The default is the place in the list.
    type: integer
    minimum: 1
  use:
    description: What the library is used for.
    enum: [both, contigs, scaffolds]
    default: both
  max_read_length:
    description: Cut longer reads to this length.
    type: integer
    minimum: 20
  read_length:
    description: The length of simulated reads.
    type: integer
    minimum: 30
    maximum: 1000
    default: 150
  errors:
    description: Whether simulated reads have Illumina-like errors.
    type: boolean
    default: true
