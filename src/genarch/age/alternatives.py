"""The other junctions that reach an alignment's optimal score.

Each peak of the forward pass is paired with the peaks of the backward pass that lie beyond it and
make up the score. Junctions that only slide along identical sequence count as one.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

import numpy as np

from genarch.age.alignment import Alignment, Junction, Mode
from genarch.age.peaks import find_peaks

MOST_ALTERNATIVES = 100
Cell = tuple[int, int]


def alternative_junctions(alignment: Alignment) -> list[Junction]:
    """Up to MOST_ALTERNATIVES, for a local alignment with one excision."""
    if len(alignment.flanks) != 2 or alignment.mode is Mode.SPLICE:
        return []
    [own] = alignment.junctions
    found = []
    for (i, j), (k, m), slide in _optimal_pairs(alignment):
        for_own = own.contig_start - j
        if 0 <= for_own <= slide and own == _junction(alignment, i, j, k, m, for_own):
            continue
        found.append(_junction(alignment, i, j, k, m, 0))
        if len(found) == MOST_ALTERNATIVES:
            break
    return found


def _junction(alignment: Alignment, i: int, j: int, k: int, m: int, slide: int) -> Junction:
    """From cells counted along each flank's own strand."""
    left, right = alignment.flanks
    length = len(alignment.reference)
    return Junction(
        exit=length - i - slide if left.inverted else i + slide,
        entry=length - k - slide if right.inverted else k + slide,
        contig_start=j + slide,
        contig_end=m + slide,
    )


def _optimal_pairs(alignment: Alignment) -> Iterator[tuple[Cell, Cell, int]]:
    """Each leftmost pair of a first flank's end and a second's start, and how far it slides."""
    ends, starts = _candidate_cells(alignment)
    ordered = alignment.mode is Mode.INDEL
    starts_by_score = defaultdict(list)
    for cell, score in sorted(starts.items()):
        starts_by_score[score].append(cell)

    def is_optimal(i: int, j: int, k: int, m: int, slide: int) -> bool:
        end, start = ends.get((i + slide, j + slide)), starts.get((k + slide, m + slide))
        return end is not None and start is not None and end + start == alignment.score

    for (i, j), score in sorted(ends.items()):
        for k, m in starts_by_score[alignment.score - score]:
            if j <= m and (i <= k or not ordered) and not is_optimal(i, j, k, m, -1):
                slide = 0
                while is_optimal(i, j, k, m, slide + 1):
                    slide += 1
                yield (i, j), (k, m), slide


def _candidate_cells(alignment: Alignment) -> tuple[dict[Cell, int], dict[Cell, int]]:
    """Scores of the cells where the first flank may end, and where the second may start."""
    reference, contig = alignment.reference, alignment.contig
    (_, first), (_, second) = map(alignment.forward, alignment.flanks)
    search = partial(
        find_peaks,
        scoring=alignment.scoring,
        total=alignment.score,
        ordered=alignment.mode is Mode.INDEL,
    )
    backward = search(second[::-1], contig[::-1])
    forward = search(first, contig, partners=backward)
    if backward.is_truncated:
        backward = search(second[::-1], contig[::-1], partners=forward)
    ends = {(i, j): score for i, j, score in forward.cells.tolist()}
    cells = backward.cells[np.isin(alignment.score - backward.cells[:, 2], forward.cells[:, 2])]
    return ends, {(len(reference) - i, len(contig) - j): score for i, j, score in cells.tolist()}
