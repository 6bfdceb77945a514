"""From contigs and placed libraries to the scaffold stage's result files."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from itertools import pairwise

import numpy as np

from genarch.formats.agp import Component, write_agp
from genarch.formats.gfa import Edge, write_gfa
from genarch.formats.sequences import Record, write_fasta
from genarch.formats.tables import write_table
from genarch.formats.text import PathLike, writing
from genarch.scaffold import scaffolder
from genarch.scaffold.chains import contigs_in
from genarch.scaffold.contigs import n50
from genarch.scaffold.layout import Haplotype
from genarch.scaffold.libraries import Library
from genarch.scaffold.pairs import STATUSES, pair_table
from genarch.scaffold.scaffolder import Scaffolding
from genarch.stages.scaffold.jobs import ScaffoldsJob
from genarch.stages.scaffold.settings import Pairing
from genarch.stages.scaffold.stored import SUMMARY, read_placements, read_stored_contigs
from genarch.stages.stored import Json

Rows = Iterator[Sequence[object]]

BLOCK_COLUMNS = ["scaffold", "haplotype", "start", "end", "bubbles", "phase_group"]
SCAFFOLD_COLUMNS = [
    *["scaffold", "length1", "length2"],
    *["contigs", "bubbles", "phase_blocks", "gap_bases"],
]
CONTIG_COLUMNS = [
    *["contig", "length", "depth", "class", "perfect_bubble"],
    *["scaffold", "haplotype", "phase_group"],
]
_COLOURS = {
    "homotig": "#56b4e9",
    "heterotig": "#e69f00",
    "unpaired": "#009e73",
    "repeat": "#cc79a7",
    "unplaced": "#cccccc",
}


def build_scaffolds(
    job: ScaffoldsJob,
    contigs_file: PathLike,
    placements: Sequence[PathLike],
    outputs: Mapping[str, PathLike],
) -> None:
    libraries = list(map(_library, job.libraries.values(), placements))
    contigs = read_stored_contigs(contigs_file)
    result = scaffolder.scaffold(contigs, libraries, job.settings)
    for side in (0, 1):
        haplotypes = {each.name: each.haplotypes[side] for each in result.scaffolds}
        records = (Record(name, each.sequence) for name, each in haplotypes.items())
        write_fasta(outputs[f"hap{side + 1}"], records)
        components = {name: _components(each, contigs.names) for name, each in haplotypes.items()}
        write_agp(outputs[f"agp{side + 1}"], components)
    unplaced = (Record(contigs.names[c], contigs.sequences[c]) for c in result.unplaced())
    write_fasta(outputs["unplaced"], unplaced)
    _write_graph_gfa(outputs["gfa"], result)
    _write_dot(outputs["dot"], result, job.excluded_edges)
    write_table(outputs["blocks"], BLOCK_COLUMNS, _block_rows(result))
    write_table(outputs["scaffolds"], SCAFFOLD_COLUMNS, _scaffold_rows(result))
    write_table(outputs["contigs"], CONTIG_COLUMNS, _contig_rows(result))
    uses = dict(zip(job.libraries, _library_uses(result, libraries), strict=True))
    SUMMARY.write(outputs["summary"], _summary(result) | {"libraries": uses})


def _library(stated: Pairing, path: PathLike) -> Library:
    names, hits = read_placements(path)
    known = {key: value for key, value in asdict(stated).items() if value != "auto"}
    return Library(hits, len(names), **known)


def _components(haplotype: Haplotype, names: Sequence[str]) -> Iterator[Component]:
    for node, trimmed, start, end, _ in haplotype.parts:
        # An overlap is trimmed from where the node begins: a reversed contig's end.
        yield Component(start, end, names[node >> 1], 0 if node & 1 else trimmed, "+-"[node & 1])


def _block_rows(result: Scaffolding) -> Rows:
    for scaffold in result.scaffolds:
        for number, haplotype in enumerate(scaffold.haplotypes, 1):
            yield from ((scaffold.name, number, *block) for block in haplotype.blocks)


def _scaffold_rows(result: Scaffolding) -> Rows:
    for scaffold in result.scaffolds:
        first, second = scaffold.haplotypes
        yield (
            scaffold.name,
            len(first.sequence),
            len(second.sequence),
            len(set(contigs_in([scaffold.chain]))),
            len(first.groups),
            len(first.blocks),
            first.sequence.count("N"),
        )


def _contig_rows(result: Scaffolding) -> Rows:
    """A repeat may stand in many places; the AGP files give them all."""
    contigs = result.graph.contigs
    perfect = {arm >> 1 for bubble in result.perfect_bubbles for arm in bubble.arms}
    places: dict[int, tuple[object, ...]] = {}
    for scaffold in result.scaffolds:
        for number, haplotype in enumerate(scaffold.haplotypes, 1):
            for part in haplotype.parts:
                group = haplotype.groups.get(part.segment)
                places[part.node >> 1] = scaffold.name, number if group else "both", group
    for contig, kind in enumerate(result.classes()):
        place = (None, None, None) if kind in ("repeat", "unplaced") else places[contig]
        facts = contigs.lengths[contig], float(result.depths[contig]), kind
        yield contigs.names[contig], *facts, "yes" if contig in perfect else "no", *place


def _summary(result: Scaffolding) -> Json:
    firsts = [scaffold.haplotypes[0] for scaffold in result.scaffolds]
    group_sizes = [size for each in firsts for size in Counter(each.groups.values()).values()]
    lengths, classes = result.graph.contigs.lengths, np.array(result.classes())
    return {
        "scaffolds": len(firsts),
        "bases": sum(len(each.sequence) for each in firsts),
        "n50": n50(len(each.sequence) for each in firsts),
        "phase_blocks": sum(len(each.blocks) for each in firsts),
        "phase_block_bases": sum(b.end - b.start for each in firsts for b in each.blocks),
        "phase_block_n50": n50(b.end - b.start for each in firsts for b in each.blocks),
        "bubbles": sum(group_sizes),
        "phased_bubbles": sum(size for size in group_sizes if size > 1),
        "perfect_bubbles": len(result.perfect_bubbles),
        "classifier": result.classifier,
        "imperfect_bubbles": dict(sorted(result.verdicts.items())),
        "diploid_depth": round(result.diploid_depth, 2),
        "unplaced_contigs": len(result.unplaced()),
        "unplaced_bases": int(lengths[result.unplaced()].sum()),
        "unpaired_bases": int(lengths[classes == "unpaired"].sum()),
        "rejected_links": dict(sorted(result.rejected_links.items())),
    }


def _library_uses(result: Scaffolding, libraries: Sequence[Library]) -> Iterator[Json]:
    """Each library's insert size, and how many of its pairs have each status."""
    is_repeat = np.array(result.classes()) == "repeat"
    for library, insert in zip(libraries, result.inserts, strict=True):
        statuses = pair_table(library, insert, result.graph.contigs.lengths, is_repeat).status
        counts = np.bincount(statuses, minlength=len(STATUSES)).tolist()
        yield {
            "insert": insert and asdict(insert),
            "pairs": dict(zip(STATUSES, counts, strict=True)),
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


def _write_graph_gfa(path: PathLike, result: Scaffolding) -> None:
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


def _write_dot(path: PathLike, result: Scaffolding, with_excluded: bool) -> None:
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
