"""The jobs of a contig set: `plan` cuts tasks, `batch` aligns them, and `merge` joins them."""

import math
from dataclasses import dataclass
from pathlib import Path

from genarch.config.settings import only, parse, plain
from genarch.stages.breakpoints.settings import ContigSet, Inputs, Locating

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


@dataclass(frozen=True, kw_only=True)
class Planning(Locating):
    min_size: int
    batches: int


def planning(entry: ContigSet) -> Planning:
    return parse(Planning, plain(entry) | {"batches": batch_count(entry)})


def contig_set_files(entry: ContigSet) -> dict[str, str]:
    return {key: file for key, file in plain(only(Inputs, entry)).items() if file is not None}


def batch_count(entry: ContigSet) -> int:
    if entry.batches != "auto":
        return entry.batches
    contigs = Path(entry.contigs)
    size = contigs.stat().st_size if contigs.is_file() else 0
    return min(max(1, math.ceil(size / _BYTES_A_BATCH)), _MOST_BATCHES)
