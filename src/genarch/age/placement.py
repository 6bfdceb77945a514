"""Where an indel lies in a tandem repeat, when the contig has errors.

Moving the junction along the repeat trades one mismatch for another, so distant places tie or
nearly tie. Each stretch of equivalent places is weighed, in nats, by its mismatches, its length
and its distance from the prediction. An insertion also pays for each word that occurs nowhere
else, since a repeat's own variants recur and a sequencing error does not.
"""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from genarch.age.alignment import PAIR, Alignment
from genarch.sequence.dna import encode
from genarch.sequence.kmers import forward_kmers

PREDICTION_SPREAD = 30  # bases
WRONG_PREDICTION = 5.0  # the most that ignoring a prediction can cost
WORD = 12
LONE_WORD = 3.0 / WORD  # an error makes WORD of them
_PAIRS = bytes([PAIR])


def likeliest_placement(
    alignment: Alignment, error_rate: float, predicted: int | None
) -> Alignment:
    """Slide the junction along the gapless columns beside it."""
    left, right = alignment.flanks
    back = min(len(left.steps) - len(left.steps.rstrip(_PAIRS)), len(left.steps) - 1)
    onward = min(len(right.steps) - len(right.steps.lstrip(_PAIRS)), len(right.steps) - 1)
    reference, contig = encode(alignment.reference), encode(alignment.contig)

    def matches(i: int, j: int) -> NDArray[np.int64]:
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


def _lone_words_before(alignment: Alignment) -> NDArray[np.int64]:
    """For each j, how many words that start in contig[:j] occur only once in both sequences."""
    own, other = (forward_kmers(encode(s), WORD) for s in (alignment.contig, alignment.reference))
    _, kinds, counts = np.unique(np.append(own, other), return_inverse=True, return_counts=True)
    return np.cumsum(np.pad(counts[kinds[: len(own)]] == 1, (1, WORD)))
