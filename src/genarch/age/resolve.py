"""From a contig and a reference window to one event, with its type and strand chosen.

The excision is free, so AGE splits even a contig with no event. The cheapest explanation therefore
counts only if it gains enough over the plain alignment, on flanks that are long enough.
"""

from dataclasses import dataclass, replace
from enum import StrEnum

from genarch.age.aligner import check_request
from genarch.age.alignment import Alignment, Mode
from genarch.age.events import Event, Prediction, left_aligned
from genarch.age.explanation import Explanation, junction_event
from genarch.age.polish import likeliest_placement
from genarch.age.search import Search
from genarch.age.settings import Thresholds

DEFAULT_THRESHOLDS = Thresholds()


class Status(StrEnum):
    RESOLVED = "resolved"
    UNALIGNED = "unaligned"
    NO_GAIN = "no_gain"
    SHORT_FLANK = "short_flank"
    TOO_SMALL = "too_small"


@dataclass(frozen=True)
class Resolution:
    status: Status
    alignment: Alignment  # `contig_reversed` gives the strand
    event: Event | None  # left-aligned within the window; None unless resolved
    gain: int  # over the plain alignment, in bases explained
    error_rate: float  # edits per column of the flanks
    is_noisy: bool  # the errors are a raw long read's, so the breakpoints are approximate


def resolve(
    contig: str,
    window: str,
    thresholds: Thresholds = DEFAULT_THRESHOLDS,
    prediction: Prediction | None = None,
) -> Resolution:
    """Find the one event that best explains a contig, on either strand of a reference window.

    A prediction, in the window's coordinates, only settles what the sequences leave open: near
    ties in a repeat, and whether a tandem copy that the contig spans is an INS or a DUP.
    """
    window, contig = (letters.upper().replace("U", "T") for letters in (window, contig))
    check_request(len(window), len(contig), mode=Mode.INDEL, excisions=1)
    search = Search(window, contig, thresholds.min_flank)
    cheapest = search.best_explanation()
    gain = search.gain(cheapest)
    best = search.as_inversion(cheapest) or search.as_duplication(cheapest, prediction) or cheapest
    status = _status(cheapest, _size(best), gain, thresholds)
    flanks = tuple(flank.shifted(search.offset) for flank in best.alignment.flanks)
    alignment = replace(best.alignment, reference=window, flanks=flanks)
    event = None
    if status is Status.RESOLVED:
        if best.edits and alignment.mode is Mode.INDEL:
            predicted = prediction.start if prediction else None
            alignment = likeliest_placement(alignment, best.error_rate, predicted)
        event = left_aligned(junction_event(alignment), window)
    return Resolution(status, alignment, event, gain, best.error_rate, best.is_noisy)


def _size(best: Explanation) -> int:
    """In a noisy read, a balanced replacement is only a stretch of bad base calls."""
    if best.event is None:
        return 0
    return abs(best.event.length) if best.is_noisy else best.event.size


def _status(best: Explanation, size: int, gain: int, thresholds: Thresholds) -> Status:
    if best.bases_explained < thresholds.min_flank:
        return Status.UNALIGNED
    if not best.has_flanks and max(best.loose_ends) >= thresholds.min_size:
        return Status.SHORT_FLANK
    if gain < thresholds.min_gain:
        return Status.NO_GAIN
    if size < thresholds.min_size:
        return Status.TOO_SMALL
    return Status.RESOLVED if best.has_flanks else Status.SHORT_FLANK
