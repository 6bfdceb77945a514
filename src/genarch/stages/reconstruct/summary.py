"""summary.json: all that the cohort's table and the report need from one reconstruction."""

from genarch.stages.stored import JsonFormat

SUMMARY = JsonFormat("reconstruction")
