"""Evidence that a sample's reads are of a kind that can't be scored, and of which."""

import numpy as np

from genarch.formats.tally import LONG_READ, POOR_QUALITY, SHORTEST_READ, Tally
from genarch.recruit.catch import Recruited
from genarch.recruit.cleaning import SURE_LENGTH
from genarch.sage.call import Call, NoCall
from genarch.sage.doubts import LOW_DEPTH_PER_COPY
from genarch.sequence.arrays import Flags, pack_pairs
from genarch.sequence.reads import Reads
from genarch.stages.genotype.mate_survey import MateSurvey
from genarch.stages.genotype.summary import by_reason

_NEARLY_ALL = 0.8
_MIN_READS = 20
_MAX_ERROR_RATE = 0.025
_LENGTH_TO_SHOW_JUNCTIONS = 75
_GOOD_FIT = 0.02
_LONGEST_USUAL_INSERT = 2000


def why_unusable(call: Call | NoCall, recruited: Recruited, tally: Tally) -> str | None:
    survey = MateSurvey.of(call.measured.sample)
    return (
        _long_reads(tally)
        or _broken_pairs(call, recruited.reads, survey)
        or _poor_quality(call, tally, survey)
        or _duplicates(call, recruited, tally, survey)
        or _skipped(call, tally)
        or _short_reads(call, recruited.reads)
    )


def _long_reads(tally: Tally) -> str | None:
    if tally.long_bases <= _NEARLY_ALL * tally.bases:
        return None
    return (
        f"These are long reads: {tally.long_reads:,} have over {LONG_READ:,} bases, and "
        f"{tally.long_bases // tally.long_reads:,} on average. Only the start of each is used, so "
        "give short reads."
    )


def _short_reads(call: Call | NoCall, reads: Reads) -> str | None:
    lengths = reads.bases.lengths[reads.bases.lengths > 0]
    if not isinstance(call, Call) or (length := np.median(lengths)) >= _LENGTH_TO_SHOW_JUNCTIONS:
        return None
    if length < SURE_LENGTH:
        harm = "one difference from the panel can lose a read, so new alleles look like deletions"
    elif {misfit.kind for misfit in call.misfits} == {"broken_pairs"}:
        harm = "the broken pairs in misfits.tsv may show small differences, not a new structure"
    else:
        return None
    return f"The reads have only {length:.0f} bases: {harm}. Give reads of 100 bases or more."


def _broken_pairs(call: Call | NoCall, reads: Reads, survey: MateSurvey) -> str | None:
    """All along the locus, mates fit by themselves and not as pairs."""
    fits = (survey.divergence <= _GOOD_FIT) & reads.is_paired[:, None]
    is_whole = _are_concordant(call, survey)[:, None]
    broken, whole = (survey.typical_count(fits & kind) for kind in (~is_whole, is_whole))
    if broken <= whole + 2:
        return None
    pairs = np.flatnonzero(survey.uncrowded(fits & ~is_whole).any(axis=1))
    mates = reads.take(pairs).bases.as_bytes()
    is_copy = np.array([a == b for a, b in zip(mates[0::2], mates[1::2], strict=True)])
    causes = {
        "The two mates are the same sequence: the second file repeats the first. Give the true "
        "second file, or none.": is_copy,
        "The mates lie on the same strand. Reverse-complement the second mates, or give each file "
        "as a lane of single reads.": survey.are_on_one_strand[pairs],
        "The mates face away from each other, as in a mate-pair library. Reverse-complement both, "
        "or give each file as a lane of single reads.": survey.face_outward[pairs],
    }
    cause = next(
        (cause for cause, is_true in causes.items() if is_true.mean() > 2 / 3),
        "The other mate lies far away or nowhere, so it is unrelated or unreadable. Check that "
        "the two files belong together, or give each as a lane of single reads.",
    )
    return (
        f"{broken / (broken + whole):.0%} of the reads that fit the locus don't as pairs. {cause}"
    )


def _are_concordant(call: Call | NoCall, survey: MateSurvey) -> Flags:
    """Among tandem copies, a mate also pairs with its partner's echo in the next copy.

    The inserts then seem huge, and only a pair that is at its mates' best places is believed.
    """
    reads, sample = call.measured.reads, call.measured.sample
    fits_panel = reads.fits_panel | reads.is_elsewhere
    if sample.inserts.median <= _LONGEST_USUAL_INSERT:
        return fits_panel
    return fits_panel & survey.face_inward


def _poor_quality(call: Call | NoCall, tally: Tally, survey: MateSurvey) -> str | None:
    """Stated qualities may be mere placeholders, so they count only where there is no call."""
    fix = "Trim the reads by quality, or sequence the sample again."
    if isinstance(call, Call):
        error_rate = call.differences.error_rate
    elif tally.poor_bases > tally.sampled_bases / 2:
        share = tally.poor_bases / tally.sampled_bases
        return f"{share:.0%} of the bases have a quality under {POOR_QUALITY}. {fix}"
    else:
        is_scored = np.isin(np.arange(len(survey.starts)), call.measured.fragments)
        spread = survey.divergence[survey.uncrowded(is_scored[:, None] & (survey.starts >= 0))]
        is_everywhere = survey.is_long_enough and len(spread) >= max(
            _MIN_READS, survey.window_count / 4
        )
        error_rate = float(np.median(spread)) if is_everywhere else 0
    if error_rate < _MAX_ERROR_RATE:
        return None
    return f"Even the reads that could be placed have {error_rate:.1%} of their bases wrong. {fix}"


def _duplicates(
    call: Call | NoCall, recruited: Recruited, tally: Tally, survey: MateSurvey
) -> str | None:
    """Copies that cleaning kept, as single reads or for an error, still share their places."""
    starts = np.sort(survey.starts[call.measured.fragments], axis=1)
    starts = starts[starts[:, 1] >= 0] + 1
    if not len(starts):
        return None
    distinct = len(np.unique(pack_pairs(starts[:, 0], starts[:, 1]))) / len(starts)
    unflagged = 1 - tally.skipped.get("duplicate_flag", 0) / tally.read
    kept = len(recruited.reads) / (len(recruited.reads) + recruited.duplicates)
    copies = 1 - distinct * unflagged * kept
    if copies < _NEARLY_ALL or not _is_shallow(call, distinct):
        return None
    return (
        f"{copies:.0%} of the reads are duplicates; the rest give {call.depth * distinct:.1f}x. "
        "Sequence a library of more molecules, and not amplicons."
    )


def _skipped(call: Call | NoCall, tally: Tally) -> str | None:
    skipped = {key: count for key, count in tally.skipped.items() if key != "secondary"}
    primary = tally.read - tally.skipped.get("secondary", 0)
    if sum(skipped.values()) <= _NEARLY_ALL * primary or not _is_shallow(call):
        return None
    fix = f" A read needs {SHORTEST_READ} bases." * ("too_short" in skipped)
    return f"Of {primary:,} reads, nearly all were skipped: {by_reason(skipped)}.{fix}"


def _is_shallow(call: Call | NoCall, share: float = 1) -> bool:
    return share * call.depth < LOW_DEPTH_PER_COPY * call.measured.sample.ploidy
