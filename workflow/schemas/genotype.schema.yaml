description: How samples are genotyped.
type: object
default: {}
additionalProperties: false
properties:
  mapper:
    description: "`auto` takes Bowtie2 where it is installed or deployed, and else the built-in mapper."
    enum: [auto, bowtie2, builtin]
    default: auto
  model:
    description: "`robust` is made for real reads; `paper` is the published score."
    enum: [robust, paper]
    default: robust
  max_read_length:
    description: Longer reads are cut to this length. A lower value maps a little faster.
    type: integer
    minimum: 50
    maximum: 350
    default: 250
  max_depth:
    description: Deeper samples are thinned to about this depth, and get a warning.
    type: number
    minimum: 1
    default: 1000
  keep_duplicates:
    description: Keep pairs whose mates start alike. Records flagged as duplicates are never read.
    type: boolean
    default: false
  min_depth:
    description: A sample with less depth than this is a `no_call`.
    type: number
    minimum: 0
    default: 1
  max_insert:
    description: The longest concordant insert. By default, six deviations above the sample's median.
    type: integer
    minimum: 1
    maximum: 20000
  segment_length:
    description: Bases in a segment. For `robust` it is an average, and doubles for shallow samples.
    type: integer
    minimum: 100
    default: 1000
  unmatched_penalty:
    description: The cost of leaving a read pair unmatched.
    type: number
    minimum: 0
    maximum: 5000
    default: 100
  penalty_by_quality:
    description: Scale each pair's unmatched penalty by its mean base quality over Phred 30.
    type: boolean
    default: false
  runners_up:
    description: How many genotypes after the best get exact scores. The rest may get lower bounds.
    type: integer
    minimum: 1
    default: 4
  max_solves:
    description: The search stops after this many flows, and reports what it has not proven.
    type: integer
    minimum: 1
    default: 5000
  robust:
    description: Settings of `model` robust, which also checks the fit of either model's call.
    type: object
    default: {}
    additionalProperties: false
    properties:
      depth_weight:
        description: The cost of one nat of coverage likelihood. A mismatch costs about 5.
        type: number
        minimum: 0
        maximum: 10000
        default: 200
      allele_weight:
        description: The cost of one nat of the allele term.
        type: number
        minimum: 0
        default: 2
      max_divergence:
        description: Reads further than this from every haplotype, besides errors, are left out.
        type: number
        minimum: 0
        maximum: 0.2
        default: 0.03
      shared_interval:
        description: Score only the interval that all the panel's haplotypes share.
        type: boolean
        default: true
  paper:
    description: Settings of `model` paper. The defaults give the published score.
    type: object
    default: {}
    additionalProperties: false
    properties:
      coverage_cost:
        description: The cost of a segment's distance from its expected count.
        enum: [quadratic, linear, polynomial, poisson]
        default: quadratic
      exponent:
        description: The power of the `polynomial` cost. Below 1, the cost would not be convex.
        type: number
        minimum: 1
        maximum: 4
        default: 2
      coverage_weight:
        description: Multiplies the coverage cost.
        type: number
        minimum: 0
        maximum: 10000
        default: 1
      lone_mate_penalty:
        description: Added to the cost of a mate that has no concordant partner.
        type: integer
        minimum: 0
        maximum: 5000
        default: 90
