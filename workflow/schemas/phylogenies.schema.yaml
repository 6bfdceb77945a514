$schema: https://json-schema.org/draft/2020-12/schema
description: A tree of genomes, panel haplotypes or optical maps.
type: object
additionalProperties: false
required: [inputs]
properties:
  inputs:
    description: A list of files, folders, patterns such as `maps/*.cmap`, and loci.
    type: array
    minItems: 1
    items:
      description: An input is a path, or has either `path` or `locus`.
      type: [string, object]
      minLength: 1
      additionalProperties: false
      anyOf:
        - {type: string}
        - {required: [path], not: {required: [locus]}}
        - {required: [locus], not: {required: [path]}}
      properties:
        path:
          description: A file, folder or pattern.
          type: string
          minLength: 1
        locus:
          description: A locus, each of whose panel haplotypes becomes a leaf.
          type: string
        name:
          description: The leaf's name. For a file of several leaves, a prefix to their names.
          type: [string, integer, "null"]
          default: null
        records:
          description: >-
            Whether the file's records are the contigs of one leaf, or a leaf each. `auto` takes
            those of FASTA, GenBank, CMAP and SOMA .silico as contigs, unless the file is the only
            input.
          enum: [auto, contigs, leaves]
          default: auto
        format:
          description: The file's format; `soma` is SOMA's .opt.
          enum: [auto, sequence, cmap, opgen, soma, silico, maligner, valouev, matrix]
          default: auto
        unit:
          description: The unit of the sizes in a matrix.
          enum: [kb, bp]
          default: kb
        enzyme:
          description: The enzymes that made this map file, in place of what the file says.
          type: [string, array, "null"]
          items: {type: string}
          default: null
        circular:
          description: Overrides the entry's `circular`.
          type: boolean
  enzyme:
    description: >-
      A name (BamHI, Nt.BspQI, DLE-1), an IUPAC motif, or a list of them. Without it: the enzyme
      that the map files name, or BamHI if there are only sequences.
    type: [string, array, "null"]
    items: {type: string}
    default: null
  circular:
    description: Whether each contig is a circle. Panel haplotypes are linear.
    type: boolean
    default: false
  similarity:
    description: >-
      `sites` counts the sites shared within alignments, `mers` is the thesis's count of fragment
      mers, and `opgen` is the share of length that SOMA aligns.
    enum: [sites, mers, opgen]
    default: sites
  tree:
    description: Neighbour joining or UPGMA.
    enum: [nj, upgma]
    default: nj
  merge:
    description: Join the best pair in each round, or every disjoint stable pair.
    enum: [single, multi]
    default: single
  replicates:
    description: Resamplings for the support values; 0 for none.
    type: integer
    minimum: 0
    maximum: 10000
    default: 100
  compare_to:
    description: Newick trees to measure the partition metric against.
    type: array
    items: {type: string}
    default: []
  error_model:
    description: The errors that comparisons allow for.
    type: object
    additionalProperties: false
    default: {}
    properties:
      sizing:
        description: C in sd = C * sqrt(size), with both in kb.
        type: number
        minimum: 0.0001
        maximum: 10
        default: 0.1
      resolution:
        description: The distance in bp at which half of neighbouring cuts are missed.
        type: number
        minimum: 0
        maximum: 100000
        default: 1000
      table:
        description: A table of `size` and `sd` in bp, interpolated in place of `sizing`.
        type: [string, "null"]
        default: null
  mers:
    description: "Settings for `similarity: mers`."
    type: object
    additionalProperties: false
    default: {}
    properties:
      k:
        description: Fragments in a mer.
        type: integer
        minimum: 1
        maximum: 20
        default: 3
      rho:
        description: The least overlap of two fragments' error intervals, as a share of their union.
        type: number
        minimum: 0.01
        maximum: 1
        default: 0.8
  soma:
    description: "Settings for `similarity: opgen`."
    type: object
    additionalProperties: false
    default: {}
    properties:
      deviations:
        description: The error budget, in standard deviations.
        type: number
        minimum: 0.01
        default: 2
      min_score:
        description: The score that a local alignment must exceed. An exact fragment scores 1.
        type: number
        minimum: 0.01
        default: 3
  noise:
    description: If present, simulates measuring every map. `{}` is the thesis's noise.
    type: object
    additionalProperties: false
    properties:
      sizing:
        description: C in sd = C * sqrt(size), with both in kb.
        type: number
        minimum: 0
        maximum: 10
        default: 0.1
      resolution:
        description: The distance in bp at which half of neighbouring cuts are missed.
        type: number
        minimum: 0
        default: 1000
      missed_cuts:
        description: The share of sites that the enzyme misses.
        type: number
        minimum: 0
        exclusiveMaximum: 1
        default: 0
      false_cuts:
        description: False cuts per megabase.
        type: number
        minimum: 0
        maximum: 1000
        default: 0
