"""Reads aligned to contigs, from SAM or BAM in any order, mapped as pairs or one by one."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import pysam

from genarch.errors import InputError
from genarch.formats.alignments import open_alignments, records
from genarch.formats.text import PathLike

MIN_MAPPING_QUALITY = 10
MAX_EDITS = 1
_CLIPS = (pysam.CSOFT_CLIP, pysam.CHARD_CLIP)


class AlignedRead(NamedTuple):
    """Node 2i is contig i and 2i + 1 its reverse; `node` is -1 without a sure alignment."""

    read: int
    node: int
    start: int
    length: int
    bases_if_doubtful: str  # as sequenced


def iter_aligned_reads(
    path: PathLike, contigs: Mapping[str, int], fragments: dict[str, int]
) -> Iterator[AlignedRead]:
    """`contigs` gives their lengths. `fragments` numbers the pairs, and gains each new name."""
    lengths, count = list(contigs.values()), 0
    with open_alignments(path) as file:
        contig_of = _match_header(path, file, contigs)
        for record in records(file):
            if not (record.is_secondary or record.is_supplementary):
                count += 1
                if "=" in (record.query_sequence or ""):
                    raise InputError(
                        f"{path}: read '{record.query_name}' has `=` for bases that match the "
                        "contig. Give the file as it was before `samtools calmd -e`."
                    )
                yield _aligned_read(record, _read_number(record, fragments), contig_of, lengths)
    if not count:
        raise InputError(f"{path}: the file holds no reads. Check the step that made it.")


def _match_header(
    path: PathLike, file: pysam.AlignmentFile, contigs: Mapping[str, int]
) -> list[int]:
    numbers = {name: number for number, name in enumerate(contigs)}
    if file.is_cram or not file.references:
        raise InputError(f"{path}: this needs to be SAM or BAM with @SQ lines for the contigs.")
    for name, length in zip(file.references, file.lengths, strict=True):
        if contigs.get(name) != length:
            raise InputError(
                f"{path}: its header has '{name}' of {length:,} bp, which is not among the "
                "contigs. Align the reads to the file named in `contigs`."
            )
    return [numbers[name] for name in file.references]


def _read_number(record: pysam.AlignedSegment, fragments: dict[str, int]) -> int:
    """Without pair flags, the second read of a name is the second mate."""
    name = (record.query_name or "").removesuffix("/1").removesuffix("/2")
    is_second = record.is_read2 if record.is_paired else name in fragments
    return 2 * fragments.setdefault(name, len(fragments)) + is_second


def _aligned_read(
    record: pysam.AlignedSegment, read: int, contig_of: list[int], lengths: list[int]
) -> AlignedRead:
    cigar, end = record.cigartuples, record.reference_end
    if record.is_unmapped or record.mapping_quality < MIN_MAPPING_QUALITY or not cigar or not end:
        bases = record.get_forward_sequence() or ""
        return AlignedRead(read, -1, 0, len(bases), bases)
    contig = contig_of[record.reference_id]
    operation, size = cigar[-1 if record.is_reverse else 0]
    start = lengths[contig] - end if record.is_reverse else record.reference_start
    start -= size * (operation in _CLIPS)
    edits = record.get_tag("NM") if record.has_tag("NM") else 0
    is_clean = len(cigar) == 1 and isinstance(edits, int) and edits <= MAX_EDITS
    bases = "" if is_clean else record.get_forward_sequence() or ""
    node = 2 * contig + record.is_reverse
    return AlignedRead(read, node, start, record.infer_read_length() or 0, bases)
