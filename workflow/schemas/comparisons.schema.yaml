description: A comparison needs a `target` and a `query`.
type: object
additionalProperties: false
required: [target, query]
properties:
  target: {$ref: genome.schema.yaml}
  query:
    $ref: genome.schema.yaml
    description: A genome, given like `target`, or a list of genomes to compare with the target.
    type: [string, object, array]
    minItems: 1
    items: {$ref: genome.schema.yaml}
  genetic_code:
    description: NCBI's number for the translation table.
    enum: [1, 2, 3, 4, 5, 6, 9, 10, 11, 12, 13, 14, 15, 16, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33]
    default: 1
  soft_mask:
    description: Skip lower-case bases, unless the whole genome is in lower case.
    type: boolean
    default: true
  one_to_one:
    description: Keep only stable pairs. With `false`, a region keeps its paralogs too.
    type: boolean
    default: true
  scheme:
    description: I groups mers by offset, II by J-interval, and III uses gapped pairs of mers.
    enum: [I, II, III]
    default: I
  k:
    description: K, the residues in a mer, from 3 to 10 (5 in scheme III), or `auto` for the genomes' sizes.
    anyOf: [{const: auto}, {type: integer, minimum: 3, maximum: 10}]
    default: auto
  interval:
    description: J, the bases in a J-interval.
    type: integer
    minimum: 30
    maximum: 30000
    multipleOf: 2
    default: 300
  max_copies:
    description: C. A mer with more copies in either genome is ignored.
    type: integer
    minimum: 1
    maximum: 1000
    default: 24
  min_shared:
    description: T, the fewest mers that a group must share, or `auto`.
    anyOf: [{const: auto}, {type: integer, minimum: 1, maximum: 1000000}]
    default: auto
  max_gap:
    description: M, the most residues between the two mers of scheme III.
    type: integer
    minimum: 0
    maximum: 20
    default: 5
  window:
    description: The most bases from one mer of a group to the next, in scheme I.
    type: integer
    minimum: 3
    maximum: 30000
    default: 150
  extend:
    description: Align groups of mers into gene-sized blocks. With `false`, the groups are the matches.
    type: boolean
    default: true
  second_pass:
    description: Search the long unmatched reading frames again, with shorter mers. Needs `extend`.
    type: boolean
    default: true
  drop_noncoding:
    description: Drop short matches that are as well conserved out of frame. Needs `extend`.
    type: boolean
    default: true
  max_evalue:
    description: The blocks that unrelated genomes may share by chance, in each pass.
    type: number
    minimum: 1.0e-200
    maximum: 1000000
    default: 0.1
  min_length:
    description: The fewest bases in a block.
    type: integer
    minimum: 3
    maximum: 1000000
    default: 90
  max_partners:
    description: The most blocks that one reading frame of the target may offer.
    type: integer
    minimum: 1
    maximum: 1000000
    default: 16
  chain_size:
    description: F. Keep only chains of at least this many matches; 1 turns chaining off.
    type: integer
    minimum: 1
    default: 1
  chain_distance:
    description: E, the widest gap in a chain, in steps of half a J-interval.
    type: integer
    minimum: 0
    maximum: 1000000
    default: 10
  synteny_gap:
    description: The widest gap in a synteny block, in bases, or `auto` for the density of matches.
    anyOf: [{const: auto}, {type: integer, minimum: 1, maximum: 1000000000}]
    default: auto
  ties:
    description: Break ties in the marriage by `position`, or at `random` from the seed.
    enum: [position, random]
    default: position
  memory_mb:
    description: Memory for the mer tables and hits. Less takes longer and gives the same results.
    type: integer
    minimum: 16
    default: 1000
