"""A sample's copies of each gene.

The called haplotypes give a first count. It is corrected where a haplotype's record stops short
of a gene, and where the depth of the gene's own reads clearly says otherwise. The call knows
nothing of a gene outside the scored interval, so that has a count only if the panel agrees on it.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import median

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
    copies: int | None
    basis: str  # "haplotypes", "inferred" past a record's end, "reads", or "unscored"
    on_haplotypes: int
    by_depth: float | None


def gene_copies(model: RobustModel, haplotypes: Sequence[int], genes: Genes) -> list[GeneCopies]:
    panel = model.sample.panel
    carried = Counter(name for h in haplotypes for name, _, _ in genes.get(h, ()))
    visible = {h: genes[h] for h in model.sample.visible if h in genes}
    by_depth = copies_by_depth(model, visible)
    rows = []
    for gene in _gene_order(panel, genes):
        flanks = [_in_flank(model, visible, gene, side) for side in (0, 1)]
        if not all(_is_agreed(flank, len(visible)) for flank in flanks):
            rows.append(GeneCopies(gene, None, "unscored", carried[gene], None))
            continue
        cut_off = sum(max(f.values(), default=0) for f in flanks for h in haplotypes if h not in f)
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


def _in_flank(model: RobustModel, genes: Genes, gene: str, side: int) -> dict[int, int]:
    """The gene's copies beyond one end of the scored interval, on each record that can show them.

    A gene that the end cuts is beyond it if its middle is.
    """
    outward, edges = 2 * side - 1, model.spans[:, side]
    reach = outward * (model.sample.panel.whole[:, side] - edges)
    middles = {
        h: [
            outward * ((start + end) / 2 - edges[h])
            for name, start, end in own
            if name == gene and outward * ((start, end)[side] - edges[h]) > -_EDGE
        ]
        for h, own in genes.items()
    }
    known = [middle for own in middles.values() for middle in own]
    if not known or median(known) < 0:
        return {}
    return {h: len(own) for h, own in middles.items() if own or reach[h] > median(known)}


def _is_agreed(flank: Mapping[int, int], records: int) -> bool:
    return not flank or (len(set(flank.values())) == 1 and 2 * len(flank) >= records)
