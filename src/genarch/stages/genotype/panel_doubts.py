"""What a call shows to be wrong with its panel."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from genarch.panel.gaps import NO_DONOR
from genarch.panel.index import Panel
from genarch.sage.call import Call, NoCall
from genarch.sage.doubts import Doubts
from genarch.sage.gene_depth import Genes
from genarch.sequence.arrays import Indices
from genarch.stages.genotype.placed import Placed
from genarch.stages.genotype.suitability import unsuitability

_MIN_SCORED_SHARE = 0.5
_MIN_GAP = 50
_AT_THE_END = 100
_MOST_NAMED = 3


def panel_doubts(call: Call | NoCall, placed: Placed) -> Doubts:
    locus, panel = placed.locus, placed.locus.panel
    called = list(dict.fromkeys(call.haplotypes)) if isinstance(call, Call) else []
    spans = call.measured.spans if isinstance(call, Call) else panel.shared
    gaps = [text for haplotype in called for text in _gaps(panel, haplotype, *spans[haplotype])]
    bare = [panel.names[h] for h in called if locus.genes and h not in locus.genes]
    doubts = {
        "unsuitable_panel": unsuitability(placed, call.depth),
        "panel_gap": gaps and f"{_some(gaps, '; ')}.",
        "short_interval": _shortening(panel, spans, _lost_genes(call, locus.genes)),
        "unannotated": bare and f"It has none for {' or '.join(bare)}.",
    }
    return {warning: evidence for warning, evidence in doubts.items() if evidence}


def _gaps(panel: Panel, haplotype: int, first: int, last: int) -> Iterator[str]:
    """Those of some size inside the scored interval."""
    for gap in panel.gaps_of(haplotype):
        unknown, scored = (
            gap.record_end - gap.record_start,
            min(gap.end, last) - max(gap.start, first),
        )
        if max(scored, unknown * (first < gap.start and gap.end < last)) < _MIN_GAP:
            continue
        start, end = panel.mirrored(haplotype, gap.record_start, gap.record_end)
        hole = f"has N at {start:,}-{end:,}" if unknown else f"stops short at {start:,}"
        fill = f"{gap.end - gap.start:,} bases of {panel.names[gap.donor]} stood in"
        yield f"{panel.names[haplotype]} {hole}, where " + (
            "no record could stand in" if gap.donor == NO_DONOR else fill
        )


def _lost_genes(call: Call | NoCall, genes: Genes) -> list[str]:
    """Those that most records have, and that the call can't count."""
    carriers = Counter(name for own in genes.values() for name in {name for name, _, _ in own})
    rows = call.genes if isinstance(call, Call) else []
    return [row.gene for row in rows if row.copies is None and 2 * carriers[row.gene] >= len(genes)]


def _shortening(panel: Panel, spans: Indices, lost_genes: list[str]) -> str | None:
    """Names the records that end where the scored interval does, on the side that loses more."""
    share = np.median(np.diff(spans)[:, 0] / panel.sequences.lengths)
    if share >= _MIN_SCORED_SHARE and not lost_genes:
        return None
    beyond = np.abs(panel.whole - spans)
    lost = beyond[:, np.argmax(np.median(beyond, axis=0))]
    names = [panel.names[h] for h in np.flatnonzero(lost <= lost.min() + _AT_THE_END)]
    without = f", without {_some(lost_genes, ', ')}" if lost_genes else ""
    return f"That is {share:.0%} of a typical record{without}. It ends with {_some(names, ', ')}."


def _some(items: list[str], separator: str) -> str:
    more = [f"and {len(items) - _MOST_NAMED:,} more"] * (len(items) > _MOST_NAMED)
    return separator.join(items[:_MOST_NAMED] + more)
