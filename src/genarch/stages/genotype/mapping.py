"""A sample's recruited reads, placed on a locus's panel by either mapper."""

from genarch.formats import bowtie2
from genarch.formats.archives import read_panel, read_recruited, write_placements
from genarch.formats.text import PathLike
from genarch.mapping import builtin


def index_for_bowtie2(index: PathLike, folder: PathLike) -> None:
    bowtie2.build_index(read_panel(index).stretches, folder)


def map_sample(
    index: PathLike,
    recruited: PathLike,
    locus: str,
    output: PathLike,
    threads: int,
    bowtie2_index: PathLike | None = None,
) -> None:
    stretches, reads = read_panel(index).stretches, read_recruited(recruited, locus).reads
    if bowtie2_index:
        placements = bowtie2.map_reads(stretches, bowtie2_index, reads, threads)
    else:
        placements = builtin.map_reads(stretches, reads, threads)
    write_placements(output, placements)
