"""call.json: all that the cohort's tables and the report need from one sample at one locus."""

from genarch.stages.stored import JsonFormat

CALL = JsonFormat("call")
