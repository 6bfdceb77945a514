"""A sample's copies of each gene.

The called haplotypes give a first count. It is corrected where a haplotype's record stops short
of a gene, and where the depth of the gene's own reads clearly says otherwise.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median, multimode

from genarch.panel.index import Panel
from genarch.sage.gene_depth import Genes, copies_by_depth
from genarch.sage.robust import RobustModel

_CLEAR_DIFFERENCE = 0.65
_MAX_STANDARD_ERROR = 0.17
# A gene that ends this close to the end of the shared interval may have been cut by it.
_EDGE = 100


@dataclass(frozen=True)
class GeneCopies:
    gene: str
    copies: int
    basis: str  # "haplotypes", "inferred" past a record's end, or "reads"
    on_haplotypes: int
    by_depth: float | None


def gene_copies(model: RobustModel, haplotypes: Sequence[int], genes: Genes) -> list[GeneCopies]:
    panel = model.sample.panel
    carried = Counter(name for h in haplotypes for name, _, _ in genes.get(h, ()))
    visible = {h: genes[h] for h in model.sample.visible if h in genes}
    by_depth = copies_by_depth(model, visible)
    rows = []
    for gene in _gene_order(panel, genes):
        cut_off = sum(_past_the_end(panel, visible, h, gene, s) for h in haplotypes for s in (0, 1))
        copies, basis = carried[gene] + cut_off, "inferred" if cut_off else "haplotypes"
        estimate = by_depth.get(gene)
        is_precise = estimate and estimate.standard_error <= _MAX_STANDARD_ERROR
        if estimate and is_precise and abs(estimate.copies - copies) >= _CLEAR_DIFFERENCE:
            copies, basis = round(estimate.copies), "reads"
        rows.append(GeneCopies(gene, copies, basis, carried[gene], estimate and estimate.copies))
    return rows


def _gene_order(panel: Panel, genes: Genes) -> list[str]:
    places: dict[str, list[float]] = {}
    for haplotype, own in genes.items():
        start, end = panel.shared[haplotype]
        for name, left, _ in own:
            places.setdefault(name, []).append((left - start) / (end - start))
    return sorted(places, key=lambda name: (median(places[name]), name))


def _past_the_end(panel: Panel, genes: Genes, haplotype: int, gene: str, side: int) -> int:
    """The usual copies of a gene in a flank, if this record ends too soon to show them."""
    outward = 2 * side - 1
    edges = panel.shared[:, side]
    reach = outward * (panel.whole[:, side] - edges)
    middles = {
        h: [
            outward * ((start + end) / 2 - edges[h])
            for name, start, end in own
            if name == gene and outward * ((start, end)[side] - edges[h]) > -_EDGE
        ]
        for h, own in genes.items()
    }
    known = [middle for own in middles.values() for middle in own]
    if not known or middles.get(haplotype) or reach[haplotype] > median(known):
        return 0
    return max(multimode(len(own) for h, own in middles.items() if own or reach[h] > median(known)))
