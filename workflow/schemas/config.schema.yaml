$schema: https://json-schema.org/draft/2020-12/schema
description: Every section is optional, and only the sections present run.
type: object
additionalProperties: false
properties:
  format:
    description: The version of the config format.
    enum: [1]
    default: 1
  seed:
    description: Seeds every random choice.
    type: integer
    minimum: 0
    default: 1
  samples:
    description: The sample sheet; see [Genotyping](genotype.md#the-sample-sheet).
    type: string
  genotype: {$ref: genotype.schema.yaml}
  reconstruct: {$ref: reconstruct.schema.yaml}
  simulation: {$ref: simulation.schema.yaml}
  loci: {type: object, default: {}, additionalProperties: {$ref: loci.schema.yaml}}
  breakpoints: {type: object, default: {}, additionalProperties: {$ref: breakpoints.schema.yaml}}
  scaffolds: {type: object, default: {}, additionalProperties: {$ref: scaffolds.schema.yaml}}
  comparisons: {type: object, default: {}, additionalProperties: {$ref: comparisons.schema.yaml}}
  phylogenies: {type: object, default: {}, additionalProperties: {$ref: phylogenies.schema.yaml}}
  ncbi: {$ref: ncbi.schema.yaml}
