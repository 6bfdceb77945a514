"""Closing a junction that has unaligned letters on both sequences.

A local flank stops short of a sequencing error near the junction, so a clean deletion comes out as
a longer one with a few bases inserted. Closing realigns the flanks' inner ends so that they meet on
the sequence with less excised.
"""

from dataclasses import replace

import numpy as np

from genarch.age.alignment import DELETION, INSERTION, PAIR, Alignment, Mode
from genarch.age.matrix import Matrix
from genarch.age.problem import Ends, Model
from genarch.age.scoring import Scoring

REALIGNED_COLUMNS = 20
LONGEST_CLOSED = 10_000
_SWAP_GAPS = bytes.maketrans(bytes([DELETION, INSERTION]), bytes([INSERTION, DELETION]))


def closed(alignment: Alignment, scoring: Scoring) -> Alignment | None:
    """The best pure event near the junction. None if it is pure already, or can't be made so."""
    [junction] = alignment.junctions
    inserted = junction.contig_end - junction.contig_start
    deleted = junction.entry - junction.exit if alignment.mode is Mode.INDEL else inserted
    if not 0 < min(inserted, deleted) <= LONGEST_CLOSED:
        return None
    (left, first), (right, second) = map(alignment.forward, alignment.flanks)
    left = left.with_end(left.steps[:-REALIGNED_COLUMNS])
    right = right.with_start(right.steps[REALIGNED_COLUMNS:])
    between = alignment.contig[left.contig_end : right.contig_start]
    if inserted <= deleted:
        head, tail = _meet(between, first[left.exit :], second[: right.entry], scoring)
    else:
        steps = _meet(first[left.exit : right.entry], between, between, scoring)
        head, tail = (part.translate(_SWAP_GAPS) for part in steps)
    left, right = left.with_end(left.steps + head), right.with_start(tail + right.steps)
    crossed = alignment.mode is Mode.INDEL and left.exit > right.entry
    if crossed or left.contig_end > right.contig_start:
        return None
    if PAIR not in left.steps or PAIR not in right.steps:
        return None
    pairs = zip((left, right), alignment.flanks, strict=True)
    flanks = tuple(new.flipped(len(first)) if old.inverted else new for new, old in pairs)
    return replace(alignment, flanks=flanks).rescored()


def without_shared_reference(alignment: Alignment) -> Alignment | None:
    """A duplication that the contig spans, as an indel that excises both copies."""
    left, right = alignment.flanks
    if not left.reference_start < right.entry < left.exit < right.reference_end:
        return None
    kept = np.searchsorted(np.cumsum(left.kinds != INSERTION), right.entry - left.entry) + 1
    dropped = np.searchsorted(np.cumsum(right.kinds != INSERTION), left.exit - right.entry) + 1
    flanks = left.with_end(left.steps[:kept]), right.with_start(right.steps[dropped:])
    return replace(alignment, mode=Mode.INDEL, flanks=flanks).rescored()


def _meet(shared: str, after_left: str, before_right: str, scoring: Scoring) -> tuple[bytes, bytes]:
    """Steps that align a prefix of `shared` onward from the left, and the rest up to the right."""
    reach, model = 2 * len(shared), Model(ends=Ends.ANCHORED)
    forward = Matrix(after_left[:reach], shared, scoring, model)
    backward = Matrix(before_right[-reach:][::-1], shared[::-1], scoring, model)
    cut = int(np.argmax(forward.by_contig_prefix + backward.by_contig_prefix[::-1]))
    return forward.flanks(cut)[0].steps, backward.flanks(len(shared) - cut)[0].steps[::-1]
