"""Moving a junction that the contig's errors have displaced.

A local flank stops short of a sequencing error near the junction, so a clean deletion comes out as
a longer one with a few bases inserted. Closing realigns the flanks' inner ends so that they meet on
the sequence with less excised.

Sliding an indel along a tandem repeat trades one mismatch for another, so distant places tie or
nearly tie. Each stretch of equivalent places is weighed, in nats, by its mismatches, its length
and its distance from the prediction. An insertion also pays for each word that occurs nowhere
else, since a repeat's own variants recur and a sequencing error does not.
"""

import math
from dataclasses import replace

import numpy as np

from genarch.age.alignment import DELETION, INSERTION, PAIR, Alignment, Mode
from genarch.age.matrix import Matrix
from genarch.age.problem import Ends, Model
from genarch.age.scoring import Scoring
from genarch.sequence.arrays import Ints
from genarch.sequence.dna import encode
from genarch.sequence.kmers import forward_kmers

REALIGNED_COLUMNS = 20
LONGEST_CLOSED = 10_000
PREDICTION_SPREAD = 30  # bases
WRONG_PREDICTION = 5.0  # the most that ignoring a prediction can cost
WORD = 12
LONE_WORD = 3.0 / WORD  # an error makes WORD of them
_PAIRS = bytes([PAIR])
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


def likeliest_placement(
    alignment: Alignment, error_rate: float, predicted: int | None
) -> Alignment:
    """Slide the junction along the gapless columns beside it."""
    left, right = alignment.flanks
    back = min(len(left.steps) - len(left.steps.rstrip(_PAIRS)), len(left.steps) - 1)
    onward = min(len(right.steps) - len(right.steps.lstrip(_PAIRS)), len(right.steps) - 1)
    reference, contig = encode(alignment.reference), encode(alignment.contig)

    def matches(i: int, j: int) -> Ints:
        return (reference[i - back : i + onward] == contig[j - back : j + onward]).astype(np.int64)

    change = matches(left.exit, left.contig_end) - matches(right.entry, right.contig_start)
    starts = np.concatenate(([0], np.flatnonzero(change) + 1))
    slides = starts - back
    weight = np.concatenate(([0], np.cumsum(change)))[starts] * math.log(3 / error_rate)
    weight += np.log(np.diff(starts, append=len(change) + 1))
    if predicted is not None:
        deviations = (left.exit + slides - predicted) / PREDICTION_SPREAD
        weight -= np.minimum(deviations**2 / 2, WRONG_PREDICTION)
    if right.contig_start > left.contig_end:
        lone = _lone_words_before(alignment)
        first = np.maximum(left.contig_end + slides - WORD + 1, 0)
        weight -= LONE_WORD * (lone[right.contig_start + slides] - lone[first])
    slide = int(slides[np.argmax(weight)])
    head = left.steps[: len(left.steps) + min(slide, 0)] + _PAIRS * slide
    tail = _PAIRS * -slide + right.steps[max(slide, 0) :]
    return replace(alignment, flanks=(left.with_end(head), right.with_start(tail))).rescored()


def _lone_words_before(alignment: Alignment) -> Ints:
    """For each j, how many words that start in contig[:j] occur only once in both sequences."""
    own, other = (forward_kmers(encode(s), WORD) for s in (alignment.contig, alignment.reference))
    _, kinds, counts = np.unique(np.append(own, other), return_inverse=True, return_counts=True)
    return np.cumsum(np.pad(counts[kinds[: len(own)]] == 1, (1, WORD)))
