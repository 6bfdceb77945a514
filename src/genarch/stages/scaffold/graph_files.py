"""The scaffold graph as GFA and DOT."""

from collections.abc import Iterator
from itertools import pairwise

from genarch.formats.gfa import Edge, write_gfa
from genarch.formats.sequences import Record
from genarch.formats.text import PathLike, writing
from genarch.scaffold.scaffolder import Scaffolding

_COLOURS = {
    "homotig": "#56b4e9",
    "heterotig": "#e69f00",
    "unpaired": "#009e73",
    "repeat": "#cc79a7",
    "unplaced": "#cccccc",
}


def _edges(result: Scaffolding) -> Iterator[tuple[int, int, int, int, bool]]:
    """Each join's nodes, gap and support, and whether a scaffold uses it."""
    used = {
        frozenset((one.node, other.node ^ 1))
        for scaffold in result.scaffolds
        for haplotype in scaffold.haplotypes
        for one, other in pairwise(haplotype.parts)
    }
    for source, target, join in result.graph.joins():
        yield source, target, *join, frozenset((source, target ^ 1)) in used


def write_graph_gfa(path: PathLike, result: Scaffolding) -> None:
    contigs = result.graph.contigs
    tags = [
        f"DP:f:{depth:.5g} cl:Z:{kind} CL:Z:{_COLOURS[kind]}"
        for depth, kind in zip(result.depths, result.classes(), strict=True)
    ]
    edges = (
        Edge(source, target, gap, f"FC:i:{support} us:i:{is_used:d}")
        for source, target, gap, support, is_used in _edges(result)
    )
    write_gfa(path, list(map(Record, contigs.names, contigs.sequences, tags)), edges)


def write_dot(path: PathLike, result: Scaffolding, with_excluded: bool) -> None:
    """Arrowheads show the ends: one points into a contig's start, or away from its end."""
    contigs = result.graph.contigs
    hidden = set() if with_excluded else set(result.unplaced())
    names = ['"' + name.replace("\\", "\\\\").replace('"', '\\"') + '"' for name in contigs.names]
    with writing(path) as file:
        file.write("digraph scaffolds {\n  rankdir=LR\n  node [shape=box, style=filled]\n")
        file.write("  edge [dir=both]\n")
        for contig, kind in enumerate(result.classes()):
            if contig not in hidden:
                tip = f"{kind}, {contigs.lengths[contig]} bp, depth {result.depths[contig]:.3g}"
                file.write(f'  {names[contig]} [fillcolor="{_COLOURS[kind]}", tooltip="{tip}"]\n')
        for source, target, gap, support, is_used in _edges(result):
            if is_used or with_excluded:
                tail, head = ("inv", "normal")[source & 1], ("normal", "inv")[target & 1]
                style = f"arrowtail={tail}, arrowhead={head}{'' if is_used else ', style=dashed'}"
                ends = f"{names[source >> 1]} -> {names[target >> 1]}"
                file.write(f'  {ends} [label="{support} ({gap} bp)", {style}]\n')
        file.write("}\n")
