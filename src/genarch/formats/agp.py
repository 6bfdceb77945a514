"""How scaffolds are built from contigs, as AGP 2.1."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from genarch.formats.text import PathLike, writing


class Component(NamedTuple):
    """Bases `start` to `end` of a scaffold are those of a contig from `contig_start` on."""

    start: int
    end: int
    contig: str
    contig_start: int
    strand: str


def write_agp(path: PathLike, scaffolds: Mapping[str, Iterable[Component]]) -> None:
    """What lies between two components is a gap that read pairs span."""
    with writing(path) as file:
        file.write("##agp-version\t2.1\n")
        for name, components in scaffolds.items():
            for number, (start, end, *rest) in enumerate(_rows(components), 1):
                print(name, start, end, number, *rest, sep="\t", file=file)


def _rows(components: Iterable[Component]) -> Iterator[tuple[object, ...]]:
    written = 0
    for start, end, contig, skipped, strand in components:
        if start > written:
            yield written + 1, start, "N", start - written, "scaffold", "yes", "paired-ends"
        yield start + 1, end, "W", contig, skipped + 1, skipped + end - start, strand
        written = end
