"""Simulated reads as the records of an aligner that makes no mistakes."""

import pysam

from genarch.sequence.dna import decode, reverse_complement
from genarch.simulate.reads import origin

CONTIG_LENGTH = 20_000_000
OFFSET = 100_000  # where the locus starts on its contig
HEADER = "".join(f"@SQ\tSN:{name}\tLN:{CONTIG_LENGTH}\n" for name in ("chr1", "chr19"))


def sam_rows(reads, contig="chr19"):
    """Each record's fields, with a fragment's two mates together."""
    rows = []
    for fragment in range(len(reads)):
        source = origin(reads.name(fragment))
        starts = [OFFSET + source.start + 1, OFFSET + source.end - 149]
        for mate in (0, 1):
            bases = decode(reads.bases[2 * fragment + mate])
            flag, bases = (147, reverse_complement(bases)) if mate else (99, bases)
            place = [contig, starts[mate], 60, f"{len(bases)}M", contig, starts[1 - mate], 0]
            rows.append([f"r{fragment}", flag, *place, bases, "I" * len(bases)])
    return rows


def write_sam(path, rows, header=HEADER):
    path.write_text(header + "".join("\t".join(map(str, row)) + "\n" for row in rows))
    return path


def write_indexed(path, rows, header=HEADER, options=(), index_options=()):
    sam = write_sam(path.with_suffix(".sam"), rows, header)
    pysam.sort(*options, "--no-PG", "-o", str(path), str(sam))
    pysam.index(*index_options, str(path))
    return path
