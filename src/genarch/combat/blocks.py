"""Seeds merged into gene-sized blocks: one for each pair of open reading frames (ORFs).

An ORF here runs from stop to stop. Seeds first grow into ungapped segments. The best segment of
an ORF pair is then extended with gaps, and the pair's other segments join it if they lie beyond
its ends in both genomes. So a block bridges indels and diverged stretches, but never runs on
into the next gene. "First" and "last" follow the target's forward strand.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from genarch.combat.anchors import Seeds
from genarch.combat.coding import shifted_identity
from genarch.combat.extension import (
    MAX_CODONS,
    Walk,
    composition,
    composition_discount,
    extend_gapped,
    extend_ungapped,
)
from genarch.combat.matches import MATCH, SIDES, Matches
from genarch.combat.settings import Settings
from genarch.combat.translation import CODON, STOP, Genome, Residues
from genarch.jit import kernel
from genarch.sequence.arrays import Ints

# Gapped extension is slow, so an ORF pair must earn this share of the score without it.
_TRIGGER = 0.45
# What joining a further piece costs: about the best chance score within a pair of ORFs.
_LINK_COST = 35
_STOPS = "target_stop", "target_end_stop", "query_stop", "query_end_stop"  # around its two ORFs
_FIELDS = "target", "query", "codons", "score", "identical", "shared_mers", *_STOPS
_SEGMENT = np.dtype([(name, np.int64) for name in _FIELDS])
_Segments = NDArray[Any]


class _Piece(NamedTuple):
    target_first: int
    target_last: int
    query_first: int
    query_last: int
    score: int
    identical: int
    columns: int


class _Bounds(NamedTuple):
    """The sites just outside the stretch that a piece may fill."""

    target_before: int
    target_after: int
    query_before: int
    query_after: int


def find_blocks(
    target: Genome, query: Genome, seeds: Seeds, settings: Settings, min_score: int
) -> Matches:
    """Return the blocks that reach `min_score` and the least length."""
    trigger, min_codons = int(_TRIGGER * min_score), -(-settings.min_length // 3)
    segments = np.empty(len(seeds.target), dtype=_SEGMENT)
    count = _grow_segments(target.residues, query.residues, seeds, min_codons, segments)
    segments, edges = _group_by_orf_pair(segments[:count], trigger, settings.max_partners)
    blocks = np.zeros(len(edges), dtype=MATCH)
    _build_blocks(target.residues, query.residues, segments, edges, blocks)
    length = np.minimum(*(blocks[f"{s}_end"] - blocks[f"{s}_start"] for s in SIDES))
    return blocks[(blocks["score"] >= min_score) & (length >= settings.min_length)]


def _group_by_orf_pair(
    segments: _Segments, trigger: int, max_partners: int
) -> tuple[_Segments, Ints]:
    """Sort the segments, best first in a pair; give the ranges of each target ORF's best pairs."""
    ours, theirs = segments["target_stop"], segments["query_stop"]
    order = np.lexsort((-segments["score"], theirs, ours))
    segments, ours, theirs = segments[order], ours[order], theirs[order]
    first = np.flatnonzero(np.diff(ours, prepend=-1) | np.diff(theirs, prepend=-1))
    edges = np.column_stack((first, np.append(first, len(segments))[1:]))
    promise = np.add.reduceat(np.maximum(segments["score"] - _LINK_COST, 0), first) + _LINK_COST
    edges, promise = edges[promise >= trigger], promise[promise >= trigger]
    orf = ours[edges[:, 0]]
    rank = np.arange(len(orf)) - np.searchsorted(orf, orf)
    return segments, edges[np.lexsort((-promise, orf))[rank < max_partners]]


@kernel
def _query_step(target_site: int, query_site: int) -> int:
    return -CODON if (target_site ^ query_site) & 1 else CODON


@kernel
def _next_stop(residues: Residues, site: int, step: int) -> int:
    while residues[site] != STOP:
        site += step
    return site


@kernel
def _grow_segments(
    target: Residues, query: Residues, seeds: Seeds, min_codons: int, segments: _Segments
) -> int:
    """Extend each seed that the last segment does not cover; keep segments in long enough ORFs."""
    target_seeds, query_seeds = seeds
    count = i = 0
    while i < len(target_seeds):
        t, q, seed = target_seeds[i], query_seeds[i], i
        step = _query_step(t, q)
        back = extend_ungapped(target, query, t, q, -CODON, -step)
        on = extend_ungapped(target, query, t - CODON, q - step, CODON, step)
        i += 1
        while i < len(target_seeds):
            ahead, off_frame = divmod(target_seeds[i] - t, CODON)
            if off_frame or not 0 <= ahead < on.columns or query_seeds[i] != q + ahead * step:
                break
            i += 1
        if back.score + on.score <= _LINK_COST:
            continue
        segment = segments[count]
        segment.target, segment.query = t - back.columns * CODON, q - back.columns * step
        segment.codons, segment.shared_mers = back.columns + on.columns, i - seed
        segment.score, segment.identical = back.score + on.score, back.identical + on.identical
        segment.target_stop = _next_stop(target, t, -CODON)
        segment.target_end_stop = _next_stop(target, t, CODON)
        segment.query_stop = _next_stop(query, q, -step)
        segment.query_end_stop = _next_stop(query, q, step)
        target_orf = segment.target_end_stop - segment.target_stop
        query_orf = abs(segment.query_end_stop - segment.query_stop)
        count += min(target_orf, query_orf) > min_codons * CODON
    return count


@kernel
def _build_blocks(
    target: Residues, query: Residues, segments: _Segments, edges: Ints, blocks: Matches
) -> None:
    """Fill one block for each range of segments."""
    rows = np.empty((2, MAX_CODONS + 1), dtype=np.int64)
    for i in range(len(edges)):
        piece, shared_mers = _merge(target, query, segments[edges[i, 0] : edges[i, 1]], rows)
        discount = composition_discount(
            composition(target, piece.target_first, piece.target_last),
            composition(query, piece.query_first, piece.query_last),
        )
        block = blocks[i]
        block.target_start, block.target_end = piece.target_first // 2, piece.target_last // 2 + 3
        block.query_start = min(piece.query_first, piece.query_last) // 2
        block.query_end = max(piece.query_first, piece.query_last) // 2 + 3
        block.opposite = (piece.target_first ^ piece.query_first) & 1
        block.score, block.shared_mers = int(piece.score * discount), shared_mers
        block.identical, block.columns = piece.identical, piece.columns
        best = segments[edges[i, 0]]
        t, q, step = best.target, best.query, _query_step(best.target, best.query)
        block.shifted_identity = shifted_identity(target, query, t, q, step, best.codons)


@kernel
def _merge(
    target: Residues, query: Residues, segments: _Segments, rows: Ints
) -> tuple[_Piece, int]:
    """Merge one ORF pair's segments, the best first; also count the seeds within the result."""
    best = segments[0]
    step = _query_step(best.target, best.query)
    orfs = _Bounds(best.target_stop, best.target_end_stop, best.query_stop, best.query_end_stop)
    block = _extend(target, query, best, orfs, rows)
    for segment in segments[1:]:
        target_last = segment.target + (segment.codons - 1) * CODON
        query_last = segment.query + (segment.codons - 1) * step
        if target_last < block.target_first and (block.query_first - query_last) * step > 0:
            room = _Bounds(
                orfs.target_before, block.target_first, orfs.query_before, block.query_first
            )
            block = _link(_extend(target, query, segment, room, rows), block)
        elif segment.target > block.target_last and (segment.query - block.query_last) * step > 0:
            room = _Bounds(block.target_last, orfs.target_after, block.query_last, orfs.query_after)
            block = _link(block, _extend(target, query, segment, room, rows))
    shared_mers = 0
    for segment in segments:
        in_query = (segment.query - block.query_first) * (block.query_last - segment.query) >= 0
        if in_query and block.target_first <= segment.target <= block.target_last:
            shared_mers += segment.shared_mers
    return block, shared_mers


@kernel
def _extend(target: Residues, query: Residues, segment: Any, room: _Bounds, rows: Ints) -> _Piece:
    """Extend both ends of a segment with gaps."""
    t, q, step = segment.target, segment.query, _query_step(segment.target, segment.query)
    down = Walk(t, -CODON, (t - room.target_before) // CODON - 1)
    across = Walk(q, -step, (q - room.query_before) // step - 1)
    back = extend_gapped(target, query, down, across, rows)
    t_last, q_last = t + (segment.codons - 1) * CODON, q + (segment.codons - 1) * step
    down = Walk(t_last, CODON, (room.target_after - t_last) // CODON - 1)
    across = Walk(q_last, step, (room.query_after - q_last) // step - 1)
    on = extend_gapped(target, query, down, across, rows)
    return _Piece(
        t - back.target_codons * CODON,
        t_last + on.target_codons * CODON,
        q - back.query_codons * step,
        q_last + on.query_codons * step,
        back.score + segment.score + on.score,
        back.identical + segment.identical + on.identical,
        back.columns + segment.codons + on.columns,
    )


@kernel
def _link(left: _Piece, right: _Piece) -> _Piece:
    return _Piece(
        left.target_first,
        right.target_last,
        left.query_first,
        right.query_last,
        left.score + right.score - _LINK_COST,
        left.identical + right.identical,
        left.columns + right.columns,
    )
