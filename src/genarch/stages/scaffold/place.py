"""Place a library on the contigs, from its reads or from their alignments."""

from collections.abc import Iterable
from itertools import chain, islice

import numpy as np

from genarch.formats.contig_alignments import AlignedRead, iter_aligned_reads
from genarch.formats.text import PathLike
from genarch.scaffold.contigs import Contigs
from genarch.scaffold.placement import ContigIndex, Hits, merge_hits
from genarch.sequence.dna import encode
from genarch.sequence.reads import Ragged, Reads
from genarch.stages.scaffold.settings import Source
from genarch.stages.scaffold.sources import iter_library
from genarch.stages.scaffold.stored import Placements, read_stored_contigs, write_placements

_BATCH_READS = 50_000


def place_library(source: Source, contigs_file: PathLike, output: PathLike) -> None:
    contigs = read_stored_contigs(contigs_file)
    if source.alignments:
        placements = _from_alignments(source.files, contigs)
    else:
        placements = _from_reads(iter_library(source), contigs)
    write_placements(output, placements)


def _from_reads(batches: Iterable[Reads], contigs: Contigs) -> Placements:
    names, parts, index, done = [], [], None, 0
    for reads in batches:
        index = index or ContigIndex(contigs, reads.bases.lengths.max())
        hits = index.place(reads.bases)
        parts.append(Hits(hits.read + done, hits.node, hits.start, hits.length))
        names.append(reads.names)
        done += len(reads.bases)
    return Placements(Ragged.concatenate(names), merge_hits(parts))


def _from_alignments(paths: Iterable[PathLike], contigs: Contigs) -> Placements:
    fragments: dict[str, int] = {}
    lengths = dict(zip(contigs.names, contigs.lengths.tolist(), strict=True))
    reads = chain.from_iterable(iter_aligned_reads(path, lengths, fragments) for path in paths)
    parts, index = [], None
    while batch := list(islice(reads, _BATCH_READS)):
        index = index or ContigIndex(contigs, max(read.length for read in batch))
        parts.append(_combine(batch, index))
    return Placements(Ragged.of([name.encode() for name in fragments]), merge_hits(parts))


def _combine(reads: list[AlignedRead], index: ContigIndex) -> Hits:
    """An aligner can't follow a read off a contig, so reads that fit badly are threaded."""
    rows = np.array([read[:4] for read in reads], np.int64)
    threaded = index.place(Ragged.of([encode(read.bases_if_doubtful) for read in reads]))
    is_kept = rows[:, 1] >= 0
    is_kept[threaded.read] = False
    renumbered = Hits(rows[threaded.read, 0], threaded.node, threaded.start, threaded.length)
    return merge_hits([Hits.from_rows(rows[is_kept]), renumbered])
