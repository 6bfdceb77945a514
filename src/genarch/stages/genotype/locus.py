"""A locus as the scoring sees it: its panel, with the user's tables on the panel's strand."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from genarch.formats.panel_tables import OwnSegment, read_genes, read_segments, read_structures
from genarch.panel.index import Panel
from genarch.sage.gene_depth import Genes
from genarch.sage.segments import Segments, own_segments
from genarch.stages.panels.settings import LocusTables


@dataclass(frozen=True)
class Locus:
    panel: Panel
    structures: Mapping[int, str] = field(default_factory=dict)
    genes: Genes = field(default_factory=dict)
    segments: Mapping[int, Segments] = field(default_factory=dict)


def annotate(panel: Panel, tables: LocusTables) -> Locus:
    lengths = dict(zip(panel.names, panel.sequences.lengths.tolist(), strict=True))
    number = {name: haplotype for haplotype, name in enumerate(panel.names)}
    structures = read_structures(tables.haplotypes, lengths) if tables.haplotypes else {}
    genes = read_genes(tables.genes, lengths) if tables.genes else {}
    segments = read_segments(tables.segments, lengths) if tables.segments else {}
    return Locus(
        panel,
        {number[name]: structure for name, structure in structures.items()},
        {
            number[name]: [(gene, *panel.turned(number[name], a, b)) for gene, a, b in own]
            for name, own in genes.items()
        },
        {number[name]: _turned(panel, number[name], own) for name, own in segments.items()},
    )


def _turned(panel: Panel, haplotype: int, own: list[OwnSegment]) -> Segments:
    return own_segments(sorted((*panel.turned(haplotype, a, b), n) for a, b, n in own))
