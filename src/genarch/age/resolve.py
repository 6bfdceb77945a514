"""From a contig and a reference window to one event, with its type and strand chosen.

The contig is aligned as an indel first, on the strands that share enough words with the window.
Only if that leaves a loose end, or edits in a repeat, are other events and scorings tried.

The excision is free, so AGE splits even a contig with no event. The cheapest explanation therefore
counts only if it gains enough over the plain alignment, on flanks that are long enough.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum

from genarch.age.aligner import DEFAULT_SCORING, align, align_whole_contig, check_request
from genarch.age.alignment import Alignment, Mode
from genarch.age.events import Event, EventType, Prediction, left_aligned
from genarch.age.explanation import DIVERGENT_RATE, LONGEST_LOOSE_END, Explanation, junction_event
from genarch.age.polish import closed, likeliest_placement, without_shared_reference
from genarch.age.scoring import Scoring
from genarch.age.seeds import SharedWords, ungapped_score
from genarch.age.settings import Thresholds
from genarch.sequence.dna import reverse_complement

DEFAULT_THRESHOLDS = Thresholds()
LENIENT_SCORING = Scoring(1, -2, -2, -1)
STRICT_SCORING = Scoring(1, -15, -20, -2)
EXACTING_SCORING = Scoring(1, -90, -100, -10)
ACCURATE_RATE = 0.01
ACCURATE_RUN = 100  # a gapless score that noisy reads do not reach
WINDOW_MARGIN = 150  # beyond the outermost words that the contig shares
FEWEST_VOTES = 10
FEWEST_REPEATED = 20
SHORTEST_UNPROMPTED_DUPLICATION = 200
_SAME_SIZE = 0.9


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
    search = _Search(window, contig, thresholds.min_flank)
    cheapest = search.best_explanation()
    gain = search.gain(cheapest)
    best = search.as_inversion(cheapest) or search.as_duplication(cheapest, prediction) or cheapest
    # In a noisy read, a balanced replacement is only a stretch of bad base calls.
    size = 0
    if best.event:
        size = abs(best.event.length) if best.is_noisy else best.event.size
    status = _status(cheapest, size, gain, thresholds)
    flanks = tuple(flank.shifted(search.offset) for flank in best.alignment.flanks)
    alignment = replace(best.alignment, reference=window, flanks=flanks)
    event = None
    if status is Status.RESOLVED:
        if best.edits and alignment.mode is Mode.INDEL:
            predicted = prediction.start if prediction else None
            alignment = likeliest_placement(alignment, best.error_rate, predicted)
        event = left_aligned(junction_event(alignment), window)
    return Resolution(status, alignment, event, gain, best.error_rate, best.is_noisy)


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


class _Search:
    """For the cheapest explanation of a contig, over strands, events and scorings."""

    def __init__(self, window: str, contig: str, min_flank: int) -> None:
        words = SharedWords(window, contig)
        self.offset = max(0, words.start - WINDOW_MARGIN)
        self._window = window[self.offset : words.end + WINDOW_MARGIN]
        self._contig, self._min_flank = contig, min_flank
        votes = words.votes
        self._strands = [bool(n) for n, count in enumerate(votes) if 2 * count >= max(votes)]
        self._may_be_inverted = min(votes) >= FEWEST_VOTES
        self._is_repetitive = words.repeated >= FEWEST_REPEATED
        self._scoring = DEFAULT_SCORING

    def best_explanation(self) -> Explanation:
        best = self._aligned(Mode.INDEL)
        if self._is_settled(best):
            return best
        if (best.error_rate > DIVERGENT_RATE or not best.spans_contig) and (read := self._noisy()):
            return read
        best = self._with_rearrangements(best)
        if self._is_settled(best):
            return best
        if best.error_rate > DIVERGENT_RATE or not best.spans_contig:
            self._scoring = LENIENT_SCORING
            diverged = self._with_rearrangements(self._aligned(Mode.INDEL))
            if diverged.error_rate > DIVERGENT_RATE and diverged.cost < best.cost:
                best = diverged
            else:
                self._scoring = DEFAULT_SCORING
        # Many edits may also mean an accurate contig that is misaligned in a repeat.
        best = _cheapest(best, *self._whole_contig(STRICT_SCORING))
        if best.error_rate <= ACCURATE_RATE:
            exact = (found for found in self._whole_contig(EXACTING_SCORING) if found.edits <= 1)
            best = _cheapest(best, *exact)
        return best

    def gain(self, best: Explanation) -> int:
        if not best.event:
            return 0
        plain = align(self._window, best.alignment.contig, scoring=self._scoring, excisions=0)
        return best.gain_over(Explanation(plain, self._min_flank))

    def as_inversion(self, best: Explanation) -> Explanation | None:
        """A replacement by the reverse complement, which the contig spans."""
        event = best.event
        if not (event and event.type is EventType.COMPLEX and self._may_be_inverted):
            return None
        # Without the far flank, which a plain alignment through a short inversion would prefer.
        contig, reverse = best.alignment.contig, best.alignment.contig_reversed
        head = contig[: best.alignment.flanks[1].contig_start]
        alignment = align(self._window, head, Mode.INVERSION_LEFT, self._scoring)
        other = self._explained(replace(alignment, contig=contig), reverse)
        inner = next((f for f in other.alignment.flanks if f.inverted), None)
        if other.event and inner:
            overlap = min(other.event.end, event.end) - max(other.event.start, event.start)
            if min(overlap, inner.length) >= _SAME_SIZE * max(event.size, other.event.size):
                return other
        return None

    def as_duplication(
        self, best: Explanation, prediction: Prediction | None
    ) -> Explanation | None:
        """An insertion that copies the reference beside it."""
        event = best.event
        if not (event and event.type is EventType.INSERTION and best.has_flanks):
            return None
        if not _suggests_duplication(prediction, event.size) or (best.is_noisy and not prediction):
            return None
        other = self._aligned(Mode.TANDEM_DUPLICATION, best.alignment.contig_reversed)
        if not (other.event and other.event.type is EventType.DUPLICATION and other.has_flanks):
            return None
        is_copy = other.event.length >= _SAME_SIZE * event.length and other.spans_contig
        is_predicted = prediction is not None and prediction.type is EventType.DUPLICATION
        tolerated = 2 * max(best.error_rate, ACCURATE_RATE * is_predicted)
        return other if is_copy and other.error_rate <= tolerated else None

    def _is_settled(self, found: Explanation) -> bool:
        """It explains the whole contig, and no account with fewer edits is likely."""
        is_whole = found.unexplained <= LONGEST_LOOSE_END and (found.has_flanks or not found.event)
        is_divergent = any(t.edits > DIVERGENT_RATE * t.columns for t in found.tallies)
        # An edit or two may come from a flank that runs on into the inserted bases.
        has_rival = self._is_repetitive or is_divergent or found.edits <= 2
        return is_whole and not (found.edits and has_rival)

    def _noisy(self) -> Explanation | None:
        """The explanation of a noisy read, which strict scorings would be wasted on."""
        strands = map(self._strand, self._strands)
        runs = (ungapped_score(self._window, s, DEFAULT_SCORING, excise=False) for s in strands)
        if max(runs) >= ACCURATE_RUN:
            return None
        self._scoring = LENIENT_SCORING
        indel = self._aligned(Mode.INDEL)
        if not indel.is_noisy:
            self._scoring = DEFAULT_SCORING
            return None
        is_clean = indel.event is None or indel.event.type is not EventType.COMPLEX
        return indel if indel.spans_contig and is_clean else self._with_rearrangements(indel)

    def _with_rearrangements(self, indel: Explanation) -> Explanation:
        options = [indel]
        if self._may_be_inverted:
            options.append(self._aligned(Mode.INVERSION))
        if not self._is_settled(_cheapest(*options)):
            duplication = self._aligned(Mode.TANDEM_DUPLICATION)
            options.append(duplication)
            if duplication.event and (insertion := without_shared_reference(duplication.alignment)):
                options.append(self._explained(insertion, insertion.contig_reversed))
        return _cheapest(*options)

    def _aligned(self, mode: Mode, reverse: bool | None = None) -> Explanation:
        strands = self._strands if reverse is None else [reverse]
        strands = strands[:1] if mode is Mode.INVERSION else strands  # it covers both itself
        alignments = (
            (align(self._window, self._strand(r), mode, self._scoring), r) for r in strands
        )
        return _cheapest(*(self._explained(alignment, r) for alignment, r in alignments))

    def _whole_contig(self, scoring: Scoring) -> Iterator[Explanation]:
        for reverse in self._strands:
            alignment = align_whole_contig(self._window, self._strand(reverse), scoring)
            yield self._explained(alignment, reverse)

    def _strand(self, reverse: bool) -> str:
        return reverse_complement(self._contig) if reverse else self._contig

    def _explained(self, alignment: Alignment, reverse: bool) -> Explanation:
        """With its junction closed, where errors like the flanks' own account for it."""
        if alignment.mode is Mode.TANDEM_DUPLICATION and all(
            j.exit <= j.entry for j in alignment.junctions
        ):
            alignment = replace(alignment, mode=Mode.INDEL)
        found = Explanation(replace(alignment, contig_reversed=reverse), self._min_flank)
        pure = found.has_flanks and closed(found.alignment, self._scoring)
        if not pure:
            return found
        polished = Explanation(pure, self._min_flank)
        return found if polished.edits and not found.edits else _cheapest(polished, found)


def _suggests_duplication(prediction: Prediction | None, size: int) -> bool:
    if prediction is None:
        return size >= SHORTEST_UNPROMPTED_DUPLICATION
    if prediction.type is None:
        return 2 * (prediction.end - prediction.start) >= size
    return prediction.type is EventType.DUPLICATION


def _cheapest(*explanations: Explanation) -> Explanation:
    return min(explanations, key=lambda explanation: explanation.cost)
