# `make reference` writes this from the settings classes.
$schema: https://json-schema.org/draft/2020-12/schema
description: A row of the sample sheet has one source of reads. Rows of one name are a sample's lanes.
type: object
additionalProperties: true
required: [sample]
properties:
  sample: {type: string, description: The sample's name.}
  fq1: {type: string, description: 'FASTQ: first mates, or interleaved pairs, or single reads.'}
  fq2: {type: string, description: 'FASTQ: second mates.'}
  alignments: {type: string, description: 'SAM, BAM or CRAM, sorted or not.'}
  reference: {type: string, description: The FASTA file that a CRAM file was made with; also for a BAM
      with `=` for bases.}
  simulate: {type: string, description: 'Haplotypes to simulate reads from, comma separated.'}
  exclude: {type: string, description: 'Haplotypes hidden from this sample, comma separated.'}
  loci: {type: string, description: 'Loci to genotype, comma separated. By default all.'}
  ploidy:
    type: integer
    enum: [1, 2]
    default: 2
    description: Copies of the locus.
  coverage: {type: number, description: 'Depth of all copies together: simulated, or known.'}
