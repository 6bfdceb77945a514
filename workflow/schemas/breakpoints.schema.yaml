description: An entry needs a `reference` and `contigs`.
type: object
additionalProperties: false
required: [reference, contigs]
properties:
  reference:
    description: The reference, as FASTA. It needs no index.
    type: string
  contigs:
    description: Contigs or long reads, as FASTA or FASTQ.
    type: string
  candidates:
    description: Approximate calls, as VCF, BED or BEDPE. A contig named like a call's ID belongs to it.
    type: string
  min_size:
    description: The shortest event to report, in bases.
    type: integer
    minimum: 1
    default: 30
  max_size:
    description: The greatest distance between an event's two breakpoints, in bases.
    type: integer
    minimum: 1
    default: 1000000
  min_flank:
    description: Identical bases needed on each side of a junction.
    type: integer
    minimum: 10
    default: 30
  min_gain:
    description: How much more of the contig the event must explain than the plain alignment, in bases.
    type: integer
    minimum: 1
    default: 8
  padding:
    description: Reference taken on each side of a predicted breakpoint, beyond the contig's length.
    type: integer
    minimum: 0
    maximum: 100000
    default: 500
  preset:
    description: minimap2's preset for locating contigs. The default suits noisy and accurate ones.
    enum: [map-ont, map-pb, map-hifi, asm5, asm10, asm20]
    default: map-ont
  batches:
    description: Alignment jobs, from 1 to 200, or `auto` for one per 20 MB of the contigs file.
    anyOf: [{const: auto}, {type: integer, minimum: 1, maximum: 200}]
    default: auto
