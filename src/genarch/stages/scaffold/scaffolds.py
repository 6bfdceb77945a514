"""From contigs and placed libraries to the scaffold stage's result files."""

import json
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict

import numpy as np

from genarch.config.completion import Settings
from genarch.formats.contigs import read_stored_contigs
from genarch.formats.placements import read_placements
from genarch.formats.scaffolds import write_agp, write_dot, write_graph_gfa
from genarch.formats.sequences import Record, write_fasta
from genarch.formats.tables import write_table
from genarch.formats.text import PathLike, writing
from genarch.scaffold import scaffolder
from genarch.scaffold.chains import contigs_in
from genarch.scaffold.contigs import n50
from genarch.scaffold.libraries import Library
from genarch.scaffold.pairs import STATUSES, pair_table
from genarch.scaffold.scaffolder import Scaffolding
from genarch.stages.scaffold.jobs import pick

Rows = Iterator[Sequence[object]]

BLOCK_COLUMNS = ["scaffold", "haplotype", "start", "end", "bubbles", "phase_group"]
SCAFFOLD_COLUMNS = [
    "scaffold",
    "length1",
    "length2",
    "contigs",
    "bubbles",
    "phase_blocks",
    "gap_bases",
]
CONTIG_COLUMNS = [
    *["contig", "length", "depth", "class", "perfect_bubble"],
    *["scaffold", "haplotype", "phase_group"],
]


def build_scaffolds(
    settings: Settings,
    contigs_file: PathLike,
    placements: Sequence[PathLike],
    outputs: Mapping[str, PathLike],
) -> None:
    libraries = [
        _library(name, stated, path)
        for (name, stated), path in zip(settings["libraries"].items(), placements, strict=True)
    ]
    keys = "mode", "min_support", "classifier", "diploid_depth", "seed"
    contigs = read_stored_contigs(contigs_file)
    result = scaffolder.scaffold(contigs, libraries, scaffolder.Settings(**pick(settings, *keys)))
    for side in (0, 1):
        records = (Record(each.name, each.haplotypes[side].sequence) for each in result.scaffolds)
        write_fasta(outputs[f"hap{side + 1}"], records)
        write_agp(outputs[f"agp{side + 1}"], result, side)
    unplaced = (Record(contigs.names[c], contigs.sequences[c]) for c in result.unplaced())
    write_fasta(outputs["unplaced"], unplaced)
    write_graph_gfa(outputs["gfa"], result)
    write_dot(outputs["dot"], result, settings["excluded_edges"])
    write_table(outputs["blocks"], BLOCK_COLUMNS, _block_rows(result))
    write_table(outputs["scaffolds"], SCAFFOLD_COLUMNS, _scaffold_rows(result))
    write_table(outputs["contigs"], CONTIG_COLUMNS, _contig_rows(result))
    with writing(outputs["summary"]) as file:
        json.dump(_summary(result, libraries), file, indent=1)


def _library(name: str, stated: Settings, path: PathLike) -> Library:
    names, hits = read_placements(path)
    known = {key: value for key, value in stated.items() if value != "auto"}
    return Library(hits, len(names), name, **known)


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


def _summary(result: Scaffolding, libraries: Sequence[Library]) -> Settings:
    firsts = [scaffold.haplotypes[0] for scaffold in result.scaffolds]
    group_sizes = [size for each in firsts for size in Counter(each.groups.values()).values()]
    lengths, classes = result.graph.contigs.lengths, np.array(result.classes())
    return {
        "format": 1,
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
        "libraries": {
            library.name: {
                "insert": insert and asdict(insert),
                "pairs": _count_statuses(
                    pair_table(library, insert, lengths, classes == "repeat").status
                ),
            }
            for library, insert in zip(libraries, result.inserts, strict=True)
        },
    }


def _count_statuses(statuses: np.ndarray) -> dict[str, int]:
    return dict(zip(STATUSES, np.bincount(statuses, minlength=len(STATUSES)).tolist(), strict=True))
