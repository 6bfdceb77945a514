description: The reads made for the sample sheet's `simulate` rows.
type: object
default: {}
additionalProperties: false
properties:
  coverage:
    description: Depth of all copies together, where the sample sheet gives none.
    type: number
    exclusiveMinimum: 0
    maximum: 100000
    default: 30
  read_length:
    description: Bases in each read.
    type: integer
    minimum: 30
    maximum: 1000
    default: 150
  paired:
    description: Make read pairs, or single reads.
    type: boolean
    default: true
  insert_mean:
    description: Mean fragment length, both reads included.
    type: number
    minimum: 30
    maximum: 15000
    default: 450
  insert_sd:
    description: Standard deviation of the fragment length.
    type: number
    minimum: 0
    default: 80
  errors:
    description: >-
      `illumina`, `none`, a SAM, BAM or CRAM file to learn the errors from, or the `.json` profile
      that an earlier run learned.
    type: string
    default: illumina
  reference:
    description: The reference of the file in `errors`, needed if it is CRAM or has no MD tags.
    type: string
