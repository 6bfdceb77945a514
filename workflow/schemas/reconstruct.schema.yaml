description: Refines each sample's called haplotypes into its own; see [Reconstruction](reconstruct.md).
type: object
default: {}
additionalProperties: false
properties:
  enabled:
    description: Reconstruct every sample at each of its loci.
    type: boolean
    default: false
  penalty:
    description: >-
      The gain in score that a change must exceed; three times this if it adds or removes 50 bases
      or more. A read pair that loses one mismatch gains about 20.
    type: number
    minimum: 0
    default: 20
  max_rounds:
    description: The most rounds of changes. A sample that needs more is warned `not_converged`.
    type: integer
    minimum: 1
    default: 40
  max_read_passes:
    description: >-
      How often a large input may be read again for the inside of a novel insertion. Each pass
      reaches about one insert further from both ends. With 0, no input is read again.
    type: integer
    minimum: 0
    default: 2
