"""Optimal alignments with gap excision.

Deletions, insertions and introns keep the flanks in order on both sequences (the paper's
recurrences 8 and 9). Duplications and inversions keep them in order on the contig only: the second
flank starts from the best score that the first can reach on the contig before it (equation 7).
"""

import heapq
from dataclasses import replace

import numpy as np

from genarch.age.alignment import PAIR, Alignment, Flank, Mode
from genarch.age.matrix import Matrix
from genarch.age.problem import Ends, Model
from genarch.age.scoring import Scoring
from genarch.age.seeds import ungapped_score
from genarch.errors import InputError
from genarch.sequence.dna import reverse_complement

DEFAULT_SCORING = Scoring()
LONGEST_SEQUENCE = 3_000_000
MOST_CELLS = 10**12
MOST_EXCISIONS = 50
Span = tuple[int, int]


def align(
    reference: str,
    contig: str,
    mode: Mode = Mode.INDEL,
    scoring: Scoring = DEFAULT_SCORING,
    *,
    excisions: int = 1,
    both_strands: bool = False,
    disjoint: bool = False,
) -> Alignment:
    """The best alignment with at most `excisions` free excisions; 0 gives Smith-Waterman.

    Flanks never share contig letters. With `disjoint`, the flanks of a duplication or inversion
    share no reference letters either.
    """
    check_request(len(reference), len(contig), mode=mode, excisions=excisions)
    modes = [Mode.INVERSION_LEFT, Mode.INVERSION_RIGHT] if mode is Mode.INVERSION else [mode]
    strands = [contig, reverse_complement(contig)] if both_strands else [contig]
    pairs = (
        Alignment(reference, strand, scoring, kind, 0, (), contig_reversed=n > 0)
        for n, strand in enumerate(strands)
        for kind in modes
    )
    alignments = (_align(pair, excisions, disjoint) for pair in pairs)
    return max(alignments, key=lambda alignment: alignment.score)


def align_whole_contig(reference: str, contig: str, scoring: Scoring) -> Alignment:
    """The best deletion or insertion whose flanks reach the contig's two ends."""
    pair = Alignment(reference, contig, scoring, Mode.INDEL, 0, ())
    return _in_order(pair, Model(2, Ends.WHOLE_CONTIG))


def check_request(rows: int, columns: int, *, mode: Mode, excisions: int) -> None:
    if max(rows, columns) > LONGEST_SEQUENCE or rows * columns * (excisions + 1) > MOST_CELLS:
        raise InputError(
            f"Sequences of {rows:,} and {columns:,} letters are too long to align: the limits are "
            f"{LONGEST_SEQUENCE:,} letters each, and {MOST_CELLS:.0e} cells over all flanks. "
            "Align only the region around the event, with -coor1 and -coor2."
        )
    if mode not in (Mode.INDEL, Mode.SPLICE) and excisions != 1:
        raise InputError("A duplication or inversion has one excision. Leave that number at 1.")
    if not 0 <= excisions <= MOST_EXCISIONS:
        raise InputError(f"{excisions} excisions were asked for. Give 0 to {MOST_EXCISIONS}.")


def _align(pair: Alignment, excisions: int, disjoint: bool) -> Alignment:
    if pair.mode is Mode.SPLICE:
        return _in_order(pair, Model(excisions + 1, Ends.WHOLE_CONTIG, excises_contig=False))
    if pair.mode is Mode.INDEL:
        target = ungapped_score(pair.reference, pair.contig, pair.scoring, excise=excisions > 0)
        return _extend_last_flank(_in_order(pair, Model(excisions + 1), target))
    if disjoint:
        return _best_disjoint(pair)
    whole = (0, len(pair.reference))
    return _extend_last_flank(_split(pair, whole, whole))


def _with_flanks(pair: Alignment, score: int, flanks: list[Flank]) -> Alignment:
    return replace(pair, score=score, flanks=tuple(flank for flank in flanks if flank.steps))


def _in_order(pair: Alignment, model: Model, target: int = 0) -> Alignment:
    """Recurrences 8 and 9."""
    matrix = Matrix(pair.reference, pair.contig, pair.scoring, model, target=target)
    return _with_flanks(pair, matrix.score, matrix.flanks())


def _split(pair: Alignment, left_span: Span, right_span: Span) -> Alignment:
    """Equation 7, with each flank confined to a span of the reference."""

    def strand(span: Span, inverted: bool) -> str:
        letters = pair.reference[span[0] : span[1]]
        return reverse_complement(letters) if inverted else letters

    def placed(flank: Flank, span: Span, inverted: bool) -> Flank:
        return (flank.flipped(span[1] - span[0]) if inverted else flank).shifted(span[0])

    left_side = (left_span, pair.mode is Mode.INVERSION_RIGHT)
    right_side = (right_span, pair.mode is Mode.INVERSION_LEFT)
    first = Matrix(strand(*left_side), pair.contig, pair.scoring)
    second = Matrix(
        strand(*right_side), pair.contig, pair.scoring, head_start=first.by_contig_prefix
    )
    if second.score == first.score:
        return _with_flanks(pair, first.score, [placed(first.flanks()[0], *left_side)])
    [right] = second.flanks()
    [left] = first.flanks(right.contig_start, continued=True)
    return _with_flanks(pair, second.score, [placed(left, *left_side), placed(right, *right_side)])


def _best_disjoint(pair: Alignment) -> Alignment:
    """Branch and bound over the reference position that parts the flanks.

    For a parting between `low` and `high`, one flank ends by `high` and the other starts from
    `low`. Aligning within those spans bounds the score, and reaches it if they don't overlap.
    """
    length = len(pair.reference)

    def bound(left_is_lower: bool, low: int, high: int) -> tuple[int, int, bool, int, Alignment]:
        spans = [(0, high), (low, length)]
        alignment = _split(pair, *(spans if left_is_lower else spans[::-1]))
        return -alignment.score, high - low, left_is_lower, low, alignment

    queue = sorted(bound(left_is_lower, 0, length) for left_is_lower in (True, False))
    for _ in range(max(1, MOST_CELLS // (4 * (length + 1) * (len(pair.contig) + 1)))):
        _, width, left_is_lower, low, alignment = heapq.heappop(queue)
        start = max((flank.reference_start for flank in alignment.flanks), default=0)
        end = min((flank.reference_end for flank in alignment.flanks), default=0)
        if len(alignment.flanks) < 2 or end <= start:
            return alignment
        middle = (start + end - 1) // 2
        heapq.heappush(queue, bound(left_is_lower, low, middle))
        heapq.heappush(queue, bound(left_is_lower, middle + 1, low + width))
    raise InputError(
        "The flanks overlap too far in the reference to be parted within the limit of "
        f"{MOST_CELLS:.0e} cells. Let them overlap, or align shorter sequences."
    )


def _extend_last_flank(alignment: Alignment) -> Alignment:
    """Take in trailing pairs that sum to zero, as the traceback does before the first flank."""
    if not alignment.flanks or alignment.flanks[-1].contig_end == len(alignment.contig):
        return alignment
    last, reference = alignment.forward(alignment.flanks[-1])
    scoring = alignment.scoring
    room = min(len(reference) - last.reference_end, len(alignment.contig) - last.contig_end)
    a = scoring.encode(reference[last.reference_end : last.reference_end + room])
    b = scoring.encode(alignment.contig[last.contig_end : last.contig_end + room])
    ties = np.flatnonzero(np.cumsum(scoring.table[a, b]) == 0)
    if not ties.size:
        return alignment
    last = last.with_end(last.steps + bytes([PAIR]) * (int(ties[-1]) + 1))
    last = last.flipped(len(reference)) if alignment.flanks[-1].inverted else last
    return replace(alignment, flanks=(*alignment.flanks[:-1], last))
