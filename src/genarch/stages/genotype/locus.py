"""A locus as the scoring sees it: its panel, with the user's tables on the panel's strand."""

from collections.abc import Iterator, Mapping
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
    number = {name: haplotype for haplotype, name in enumerate(panel.names)}
    lengths = {name: panel.record_length(haplotype) for name, haplotype in number.items()}
    structures = read_structures(tables.haplotypes, lengths) if tables.haplotypes else {}
    genes = read_genes(tables.genes, lengths) if tables.genes else {}
    segments = read_segments(tables.segments, lengths) if tables.segments else {}
    annotated = {
        number[name]: [(gene, *panel.from_record(number[name], a, b)) for gene, a, b in own]
        for name, own in genes.items()
    }
    return Locus(
        panel,
        {number[name]: structure for name, structure in structures.items()},
        {h: [*own, *_borrowed_genes(panel, annotated, h)] for h, own in annotated.items()},
        {number[name]: _turned(panel, number[name], own) for name, own in segments.items()},
    )


def _turned(panel: Panel, haplotype: int, own: list[OwnSegment]) -> Segments:
    return own_segments(sorted((*panel.from_record(haplotype, a, b), n) for a, b, n in own))


def _borrowed_genes(panel: Panel, genes: Genes, haplotype: int) -> Iterator[tuple[str, int, int]]:
    """The donors' genes that reach into a record's gaps, where the table has no others."""
    for gap in panel.fills(haplotype):
        for gene, *span in genes.get(gap.donor, ()):
            shift = gap.start - gap.donor_start
            start, end = (position + shift for position in panel.before_filling(gap.donor, *span))
            is_taken = any(
                2 * (min(end, b) - max(start, a)) > min(end - start, b - a)
                for _, a, b in genes[haplotype]
            )
            if start < gap.end and end > gap.start and not is_taken:
                yield gene, max(start, 0), min(end, len(panel.sequences[haplotype]))
