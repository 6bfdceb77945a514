"""Evidence, from where a file's reads lay, that some of the locus's were not read.

Only scored fragments count, so the edges of a generous region say nothing.
"""

from collections.abc import Sequence

import numpy as np

from genarch.formats.tally import Clue, Tally
from genarch.sage.model import TYPICAL_MISMATCH
from genarch.sage.robust import RobustModel
from genarch.sequence.reads import Reads

_MIN_IN_REGIONS, _MIN_SHARE_IN_REGIONS = 3, 0.02
_EDGE_WIDTH, _MIN_AT_EDGE = 1000, 4
_TIMES_BACKGROUND = 4
# A paralog that an edge cuts through fits worse than the locus's reads by more than this.
_MAX_EXTRA_DIVERGENCE = 0.005
# Chimeric pairs have mates all over the genome, but not this many in one place, or in all.
_PLACE_WIDTH, _MIN_AT_PLACE, _MIN_SHARE_AT_PLACE = 200_000, 20, 0.02
_MAX_ABSENT_SHARE = 0.2


def why_missing(model: RobustModel, reads: Reads, tally: Tally) -> str | None:
    rows = {reads.name(fragment): row for row, fragment in enumerate(model.fragments.tolist())}
    scored = len(model.fragments)

    def clues(*kinds: str) -> list[Clue]:
        return [clue for clue in tally.clues if clue.kind in kinds and clue.fragment in rows]

    def edge(kind: str) -> list[Clue]:
        found = clues(kind)
        cluster = _densest(found, _EDGE_WIDTH)
        is_close = _fit_as_well(model, [rows[clue.fragment] for clue in cluster])
        return cluster if is_close and _stands_out(model, cluster, found) else []

    elsewhere, unread = clues("off_regions"), clues("mate_unread")
    absent = clues("mate_absent", "mate_cut_off")
    inside = scored - len(elsewhere)
    if tally.read_by_regions and inside < max(_MIN_IN_REGIONS, _MIN_SHARE_IN_REGIONS * scored):
        return _of_empty_regions(inside, tally.read, elsewhere)
    if cluster := edge("crosses_edge"):
        return (
            f"{len(cluster):,} of the locus's fragments run past the edge of `regions` at "
            f"{cluster[0].contig}:{cluster[0].position:,}, so the locus goes on beyond it. "
            "Widen `regions`, and check that they are for this file's reference."
        )
    if cluster := _one_place(unread, scored):
        return (
            f"{len(cluster):,} of the locus's {scored:,} fragments have a mate at "
            f"{_span(cluster)}, where no other reads were looked for. Add that to `regions`."
        )
    cluster = edge("mate_cut_off") or _one_place(clues("mate_absent"), scored)
    if cluster or len(absent) > max(_MAX_ABSENT_SHARE * scored, _MIN_AT_PLACE):
        where = f", {len(cluster):,} of them from {_span(cluster)}" if cluster else ""
        return (
            f"The file lacks the mapped mates of {len(absent):,} of the locus's {scored:,} "
            f"fragments{where}. It was cut down or filtered: give the whole file."
        )
    return None


def _of_empty_regions(inside: int, read: int, elsewhere: Sequence[Clue]) -> str:
    evidence = f"Of {read:,} reads read, {inside:,} fragments of the locus lie in `regions`"
    if cluster := _densest([c for c in elsewhere if c.contig != "*"], _PLACE_WIDTH):
        evidence += f", and {len(cluster):,} at {_span(cluster)}"
    return f"{evidence}. Check that `regions` is for this file's reference."


def _stands_out(model: RobustModel, cluster: Sequence[Clue], found: Sequence[Clue]) -> bool:
    """From the mates that a filter took here and there. A region has a second edge."""
    rest = list(set(found) - set(cluster))
    scattered = len(rest) - len(_densest(rest, _EDGE_WIDTH))
    background = scattered * _EDGE_WIDTH / float(np.median(np.diff(model.spans)))
    return len(cluster) >= _MIN_AT_EDGE + _TIMES_BACKGROUND * background


def _fit_as_well(model: RobustModel, rows: list[int]) -> bool:
    if not rows:
        return False
    costs = model.reads.best_costs / model.sample.fragment_bases[model.fragments]
    return bool(costs[rows].mean() <= costs.mean() + _MAX_EXTRA_DIVERGENCE * TYPICAL_MISMATCH)


def _one_place(clues: Sequence[Clue], scored: int) -> list[Clue]:
    cluster = _densest(clues, _PLACE_WIDTH)
    return cluster if len(cluster) >= max(_MIN_AT_PLACE, _MIN_SHARE_AT_PLACE * scored) else []


def _densest(clues: Sequence[Clue], width: int) -> list[Clue]:
    """The most that lie within `width` of each other, in order."""
    ordered = sorted(clues, key=lambda clue: (clue.contig, clue.position))
    best, first = slice(0, 0), 0
    for end, last in enumerate(ordered, 1):
        while (
            ordered[first].contig != last.contig or ordered[first].position < last.position - width
        ):
            first += 1
        if end - first > best.stop - best.start:
            best = slice(first, end)
    return ordered[best]


def _span(cluster: Sequence[Clue]) -> str:
    return f"{cluster[0].contig}:{cluster[0].position + 1:,}-{cluster[-1].position + 1:,}"
