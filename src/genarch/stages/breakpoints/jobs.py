"""The breakpoints stage: `plan` cuts tasks, `batch` aligns them, and `merge` writes the results.

This module is what the Snakefile needs, so it imports nothing heavy.
"""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from genarch.errors import InputError
from genarch.formats.text import read_lines
from genarch.formats.variants import read_calls

Entry = Mapping[str, Any]

RESULT_FILES = [
    "breakpoints.tsv",
    "events.tsv",
    "breakpoints.vcf.gz",
    "breakpoints.vcf.gz.tbi",
    "alignments.txt",
    "summary.json",
]
_BYTES_A_BATCH = 20 << 20
_MOST_BATCHES = 200


def check(name: str, entry: Entry) -> None:
    for key in ("reference", "contigs"):
        first = next((line.strip() for _, line in read_lines(entry[key]) if line.strip()), "")
        if not first.startswith((">", "@", "LOCUS", ";", "#")) or first.startswith("##file"):
            raise InputError(
                f"{entry[key]}: not FASTA or FASTQ. Check `{key}` in breakpoints.{name}."
            )
    if "candidates" in entry:
        read_calls(entry["candidates"])


def chosen(entry: Entry, *keys: str) -> dict[str, Any]:
    return {key: entry[key] for key in keys if key in entry}


def batch_count(entry: Entry) -> int:
    if entry["batches"] != "auto":
        return int(entry["batches"])
    contigs = Path(entry["contigs"])
    size = contigs.stat().st_size if contigs.is_file() else 0
    return min(max(1, math.ceil(size / _BYTES_A_BATCH)), _MOST_BATCHES)
