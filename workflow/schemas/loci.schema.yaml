description: A locus needs either `panel` or `accessions`, not both.
type: object
additionalProperties: false
oneOf:
  - required: [panel]
  - required: [accessions]
properties:
  panel:
    description: FASTA or GenBank file of known haplotypes, one record each.
    type: string
  accessions:
    description: NCBI nucleotide accessions to download as the panel.
    type: array
    minItems: 1
    uniqueItems: true
    items: {type: string, pattern: "^[A-Za-z0-9_.]+$"}
  haplotypes:
    description: Table with the columns `haplotype` and `structure`.
    type: string
  genes:
    description: Table with the columns `haplotype`, `gene`, `start` and `end`; or BED; or GFF3.
    type: string
  regions:
    description: Where the locus's reads lie in an indexed BAM or CRAM, as `chr19:54720000-54870000`.
    type: array
    items: {type: string}
    default: []
  segments:
    description: >-
      BED file of your own segments on the haplotypes. An optional fourth column is the expected
      number of read pairs in the segment.
    type: string
