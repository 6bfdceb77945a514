description: A FASTA or GenBank file, or a mapping with either `file`, or `locus` and `haplotype`.
type: [string, object]
additionalProperties: false
properties:
  file:
    description: FASTA or GenBank file of any number of records.
    type: string
  locus:
    description: The entry of `loci` whose panel holds the haplotype.
    type: [string, integer]
  haplotype:
    description: The haplotype's name in that panel.
    type: [string, integer]
  name:
    description: The genome's name in the results; by default the file's or the haplotype's.
    type: string
    pattern: "^[^\\t\\r\\n]+(?!\\n)$"
  annotation:
    description: GFF3 or GenBank file with CDS features. A GenBank genome brings its own.
    type: string
  mask:
    description: BED file of repeats to skip.
    type: string
  genetic_code:
    description: Overrides the comparison's `genetic_code` for this genome.
    enum: [1, 2, 3, 4, 5, 6, 9, 10, 11, 12, 13, 14, 15, 16, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33]
  soft_mask:
    description: Overrides the comparison's `soft_mask` for this genome.
    type: boolean
