"""Place a library on the contigs, from its reads or from their alignments."""

from collections.abc import Iterable
from itertools import chain, islice
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from genarch.formats import bowtie2
from genarch.formats.contig_alignments import AlignedRead, iter_aligned_reads
from genarch.formats.sequences import iter_sequences
from genarch.formats.text import PathLike, replacing
from genarch.scaffold.contigs import Contigs
from genarch.scaffold.placement import ContigIndex, Hits, merge_hits
from genarch.sequence.dna import encode
from genarch.sequence.reads import Ragged, Reads
from genarch.stages.scaffold.settings import Source
from genarch.stages.scaffold.sources import iter_library
from genarch.stages.scaffold.stored import read_stored_contigs, write_placements

_BATCH_READS = 50_000


def place_library(source: Source, contigs_file: PathLike, output: PathLike) -> None:
    contigs = read_stored_contigs(contigs_file)
    if source.alignments:
        names, hits = _from_alignments(source.files, contigs)
    else:
        names, hits = _from_reads(iter_library(source), contigs)
    write_placements(output, names, hits)


def _from_reads(batches: Iterable[Reads], contigs: Contigs) -> tuple[Ragged, Hits]:
    names, parts, index, done = [], [], None, 0
    for reads in batches:
        index = index or ContigIndex(contigs, reads.bases.lengths.max())
        hits = index.place(reads.bases)
        parts.append(Hits(hits.read + done, hits.node, hits.start, hits.length))
        names.append(reads.names)
        done += len(reads.bases)
    return Ragged.concatenate(names), merge_hits(parts)


def _from_alignments(paths: Iterable[PathLike], contigs: Contigs) -> tuple[Ragged, Hits]:
    fragments: dict[str, int] = {}
    lengths = dict(zip(contigs.names, contigs.lengths.tolist(), strict=True))
    reads = chain.from_iterable(iter_aligned_reads(path, lengths, fragments) for path in paths)
    parts, index = [], None
    while batch := list(islice(reads, _BATCH_READS)):
        index = index or ContigIndex(contigs, max(read.length for read in batch))
        parts.append(_combine(batch, index))
    return Ragged.of([name.encode() for name in fragments]), merge_hits(parts)


def _combine(reads: list[AlignedRead], index: ContigIndex) -> Hits:
    """An aligner can't follow a read off a contig, so reads that fit badly are threaded."""
    rows = np.array([read[:4] for read in reads], np.int64)
    threaded = index.place(Ragged.of([encode(read.bases_if_doubtful) for read in reads]))
    is_kept = rows[:, 1] >= 0
    is_kept[threaded.read] = False
    renumbered = Hits(rows[threaded.read, 0], threaded.node, threaded.start, threaded.length)
    return merge_hits([Hits.from_rows(rows[is_kept]), renumbered])


def align_library(source: Source, contigs: PathLike, output: PathLike, threads: int) -> None:
    """With Bowtie2, each mate by itself."""
    with replacing(output) as sam, TemporaryDirectory(dir=sam.parent) as folder:
        index = Path(folder, "contigs")
        bowtie2.build_index(index, iter_sequences(contigs), "--threads", str(threads))
        with sam.open("wb") as file:
            file.writelines(bowtie2.align(index, iter_library(source), threads))
