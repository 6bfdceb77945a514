"""assigned.bam: each read where the flow put it, sorted and indexed, tagged HP with its copy."""

from collections.abc import Iterator, Sequence

import pysam

from genarch.formats.text import PathLike, replacing
from genarch.mapping.base_alignment import AlignedMates, cigar
from genarch.sequence.dna import decode
from genarch.sequence.reads import Reads

_UNKNOWN_MAPPING_QUALITY = 255
_FAST: list = [b"level=1"]  # pysam takes bytes here, though its type stubs say str


def write_assigned(
    path: PathLike,
    sample: str,
    contigs: Sequence[tuple[str, int]],
    copies: Sequence[AlignedMates],
    reads: Reads,
) -> None:
    header = pysam.AlignmentHeader.from_dict(
        {
            "HD": {"VN": "1.6", "SO": "coordinate"},
            "SQ": [{"SN": name, "LN": length} for name, length in contigs],
            "RG": [{"ID": "1", "SM": " ".join(sample.split())}],
        }
    )
    with (
        replacing(path) as scratch,
        pysam.AlignmentFile(str(scratch), "wb", header=header, format_options=_FAST) as file,
    ):
        for copy, ((contig, _), mates) in enumerate(zip(contigs, copies, strict=True), 1):
            for _, line in sorted(_sam_lines(contig, mates, reads)):
                file.write(pysam.AlignedSegment.fromstring(f"{line}\tRG:Z:1\tHP:i:{copy}", header))
    pysam.index(str(path))


def _sam_lines(contig: str, mates: AlignedMates, reads: Reads) -> Iterator[tuple[int, str]]:
    """(start, line). A mate whose partner has no place is written without it."""
    strands = mates.strands.tolist()
    row_of = {strand >> 1: row for row, strand in enumerate(strands)}
    spans = [cigar(mates.columns_of(row)) for row in range(len(strands))]
    letters, offsets = decode(mates.bases.data), mates.bases.offsets.tolist()
    is_paired = reads.is_paired.tolist()
    for row, strand in enumerate(strands):
        mate, is_reverse = divmod(strand, 2)
        start, end, operations = spans[row]
        flag, partner_fields = pysam.FREVERSE * is_reverse, "*\t0\t0"
        if is_paired[mate // 2]:
            flag |= pysam.FPAIRED | (pysam.FREAD2 if mate % 2 else pysam.FREAD1)
            if (partner := row_of.get(mate ^ 1)) is None:
                flag |= pysam.FMUNMAP
            else:
                flag |= pysam.FPROPER_PAIR | pysam.FMREVERSE * (not is_reverse)
                other_start, other_end, _ = spans[partner]
                insert = other_start - end if is_reverse else other_end - start
                partner_fields = f"=\t{other_start + 1}\t{insert}"
        qualities = (reads.qualities[mate] + 33).tobytes().decode("latin-1")
        fields = (
            reads.name(mate // 2)[-250:] or "*",
            *map(str, (int(flag), contig, start + 1, _UNKNOWN_MAPPING_QUALITY)),
            operations,
            partner_fields,
            letters[offsets[row] : offsets[row + 1]],
            qualities[::-1] if is_reverse else qualities,
        )
        yield start, "\t".join(fields)
