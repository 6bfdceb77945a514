"""Every place of every read in a SAM, BAM or CRAM file, as its aligner paired and scored them."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pysam

from genarch.errors import InputError
from genarch.formats.alignments import open_alignments, records
from genarch.formats.text import PathLike
from genarch.mapping.banded import GAP_EXTEND, GAP_OPEN, MAX_MISMATCH
from genarch.mapping.pairing import ABSENT, PairPlacements
from genarch.sequence.reads import Ragged

_GAPS = (pysam.CINS, pysam.CDEL)
_CLIPS = (pysam.CSOFT_CLIP, pysam.CHARD_CLIP)


class _Hit(NamedTuple):
    fragment: int
    contig: str
    is_second: bool
    start: int
    end: int
    is_reverse: bool
    partner_start: int | None  # where its concordant mate starts
    is_paired: bool
    score: int | None  # the AS tag
    edit_cost: int | None


def read_template_alignments(
    path: PathLike, template: PathLike, lengths: Mapping[str, int], lone_penalty: int
) -> tuple[dict[str, PairPlacements], Ragged]:
    """The places on each of the template's records, and the base qualities of each fragment."""
    numbers: dict[str | None, int] = {}
    qualities, hits = defaultdict[int, bytes](bytes), []
    with open_alignments(path, template) as file:
        header = dict(zip(file.references, file.lengths, strict=True))
        for contig, length in lengths.items():
            if header.get(contig) != length:
                raise InputError(
                    f"{path}: the reads were not mapped to {template}: the header has no "
                    f"'{contig}' of {length:,} bases. Map them to this template, with all hits "
                    "(`bowtie2 -a`)."
                )
        for record in records(file):
            fragment = numbers.setdefault(record.query_name, len(numbers))
            if not (record.is_secondary or record.is_supplementary):
                qualities[fragment] += bytes(record.query_qualities or [40] * record.query_length)
            if not (record.is_unmapped or record.is_supplementary):
                hits.append(_hit(record, fragment))
    if not numbers:
        raise InputError(f"{path}: the file is empty: it holds no reads.")
    rows, places = _paired(hits, _costs(path, hits), lone_penalty), {}
    for contig in lengths:
        table = np.array(sorted(rows.get(contig, [])), dtype=np.int32)
        places[contig] = PairPlacements(*table.reshape(-1, len(PairPlacements._fields)).T.copy())
    return places, Ragged.of([qualities[fragment] for fragment in numbers.values()])


def _hit(record: pysam.AlignedSegment, fragment: int) -> _Hit:
    is_concordant = record.is_proper_pair and record.next_reference_id == record.reference_id
    return _Hit(
        fragment,
        record.reference_name or "",
        record.is_read2,
        record.reference_start,
        record.reference_end or record.reference_start,
        record.is_reverse,
        record.next_reference_start if is_concordant else None,
        record.is_paired,
        int(record.get_tag("AS")) if record.has_tag("AS") else None,
        _edit_cost(record) if record.has_tag("NM") else None,
    )


def _edit_cost(record: pysam.AlignedSegment) -> int:
    operations = record.cigartuples or []
    gaps = [size for operation, size in operations if operation in _GAPS]
    clipped = sum(size for operation, size in operations if operation in _CLIPS)
    mismatches = max(int(record.get_tag("NM")) - sum(gaps), 0) + clipped
    return MAX_MISMATCH * mismatches + GAP_OPEN * len(gaps) + GAP_EXTEND * sum(gaps)


def _costs(path: PathLike, hits: list[_Hit]) -> list[int]:
    """Bowtie2's end-to-end scores are costs, negated. Other aligners' are rebuilt from NM."""
    costs = [-hit.score for hit in hits if hit.score is not None and hit.score <= 0]
    if len(costs) < len(hits):
        costs = [hit.edit_cost for hit in hits if hit.edit_cost is not None]
    if len(costs) < len(hits):
        raise InputError(
            f"{path}: some alignments have neither an end-to-end AS tag nor an NM tag. "
            "Add NM with `samtools calmd`."
        )
    return costs


def _paired(hits: list[_Hit], costs: list[int], lone_penalty: int) -> dict[str, list[tuple]]:
    """Rows of `PairPlacements`, by contig."""
    by_place = {(h.fragment, h.contig, h.is_second, h.start): row for row, h in enumerate(hits)}
    rows: dict[str, list[tuple]] = {}
    for hit, cost in zip(hits, costs, strict=True):
        other = None
        if hit.partner_start is not None:
            other = by_place.get((hit.fragment, hit.contig, not hit.is_second, hit.partner_start))
        if other is None:
            starts = (ABSENT, hit.start) if hit.is_second else (hit.start, ABSENT)
            span, cost = (hit.start, hit.end), cost + lone_penalty * hit.is_paired
        elif hit.is_second:
            continue
        else:
            mate = hits[other]
            starts, cost = (hit.start, mate.start), cost + costs[other]
            span = min(hit.start, mate.start), max(hit.end, mate.end)
        row = (hit.fragment, *starts, hit.is_reverse != hit.is_second, *span, cost)
        rows.setdefault(hit.contig, []).append(row)
    return rows
