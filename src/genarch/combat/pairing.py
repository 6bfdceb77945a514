"""The one-to-one filter: a stable marriage between the loci of two genomes.

Candidate matches overlap: a gene matches its paralogs, and a conserved gene matches in its five
wrong frames as well. Best first, each candidate joins the locus that holds its midpoint or founds
a new one. Loci then marry, and the few bases that two married matches share go to the better one.

Among near-identical copies, a short block's best partner is a matter of luck. So the marriage is
repeated with a bonus for candidates that continue the diagonal of their married neighbours.
"""

import numpy as np

from genarch.combat.matches import SIDES, Matches
from genarch.combat.settings import Settings
from genarch.jit import kernel
from genarch.sequence.arrays import Flags, Floats, Int32s, Ints
from genarch.stable_matching import relative_similarity, stable_matching

_LOCUS_GRAIN = 12  # bases; ownership is kept this coarsely to save memory
_CONTEXT_ROUNDS = 2
_CONTEXT_BONUS = 0.25
_NEIGHBOURS = 6  # on either side
_DIAGONAL_SLACK = 200  # bases of net insertion or deletion
_OPPOSITE = 1 << 40  # keeps the diagonals of the two strands apart


def pair_up(candidates: Matches, settings: Settings) -> Matches:
    """Return the stable matches or, many to many, the best match of each pair of loci."""
    if not len(candidates):
        return candidates
    candidates = candidates[np.argsort(-candidates["score"], kind="stable")]
    whole_intervals = settings.scheme != "I" and not settings.extend
    ours, theirs = (_loci(candidates, side, whole_intervals) for side in SIDES)
    candidates["target_relative"] = relative_similarity(ours, candidates["score"])
    candidates["query_relative"] = relative_similarity(theirs, candidates["score"])
    locus_pair = ours * (theirs.max() + 1) + theirs
    best = np.sort(np.unique(locus_pair, return_index=True)[1])
    if not settings.one_to_one:
        return candidates[best]
    candidates, ours, theirs = candidates[best], ours[best], theirs[best]
    married = stable_matching(ours, theirs, candidates["score"], seed=settings.seed)
    for _ in range(_CONTEXT_ROUNDS if settings.extend else 0):
        weight = candidates["score"] * (1 + _CONTEXT_BONUS * _support(candidates, ours, married))
        married = stable_matching(ours, theirs, weight, seed=settings.seed)
    if whole_intervals:
        return candidates[married]
    return _without_overlaps(candidates[married], settings.min_length if settings.extend else 0)


def _support(candidates: Matches, target_loci: Ints, married: Ints) -> Floats:
    """Return the share, by score, of each candidate's married neighbours on its diagonal."""
    married = married[np.argsort(target_loci[married])]
    target = (candidates["target_start"] + candidates["target_end"]) // 2
    query = (candidates["query_start"] + candidates["query_end"]) // 2
    diagonal = np.where(candidates["opposite"], _OPPOSITE + query + target, query - target)
    before = np.searchsorted(target_loci[married], target_loci, side="left")
    after = np.searchsorted(target_loci[married], target_loci, side="right")
    padded = (np.pad(values[married], _NEIGHBOURS) for values in (diagonal, candidates["score"]))
    their_diagonal, their_score = padded
    agreeing, total = np.zeros(len(candidates)), np.ones(len(candidates))
    for step in range(_NEIGHBOURS):
        for neighbour in before + step, after + _NEIGHBOURS + step:
            score = their_score[neighbour]
            agreeing += score * (np.abs(their_diagonal[neighbour] - diagonal) <= _DIAGONAL_SLACK)
            total += score
    return agreeing / total


def _loci(candidates: Matches, side: str, whole_intervals: bool) -> Ints:
    """Number the loci of one side in the order of the genome."""
    start, end = candidates[f"{side}_start"].copy(), candidates[f"{side}_end"].copy()
    if whole_intervals:
        return np.unique(start, return_inverse=True)[1]
    founder = _founders(start, end, np.full(end.max() // _LOCUS_GRAIN + 1, -1, dtype=np.int32))
    return np.unique((start + end)[founder], return_inverse=True)[1]


@kernel
def _founders(start: Ints, end: Ints, owner: Int32s) -> Ints:
    """Return for each interval the one that founded its locus."""
    founder = np.empty(len(start), dtype=np.int64)
    for i in range(len(start)):
        middle = (start[i] + end[i]) // 2 // _LOCUS_GRAIN
        if owner[middle] < 0:
            for grain in range(start[i] // _LOCUS_GRAIN, (end[i] - 1) // _LOCUS_GRAIN + 1):
                if owner[grain] < 0:
                    owner[grain] = i
        founder[i] = owner[middle]
    return founder


def _without_overlaps(matches: Matches, min_length: int) -> Matches:
    """Trim matches, given best first, by whole codons until no base lies in two of them."""
    length = matches["target_end"] - matches["target_start"]
    taken = [np.zeros(matches[end].max(), dtype=np.bool_) for end in ("target_end", "query_end")]
    kept = np.zeros(len(matches), dtype=np.bool_)
    _trim(matches, taken[0], taken[1], max(min_length, 3), kept)
    remaining = (matches["target_end"] - matches["target_start"]) / length
    for count in ("shared_mers", "score", "identical", "columns"):
        matches[count] = np.maximum(1, np.rint(matches[count] * remaining))
    return matches[kept]


@kernel
def _trim(
    matches: Matches, target_taken: Flags, query_taken: Flags, min_length: int, kept: Flags
) -> None:
    for i in range(len(matches)):
        match = matches[i]
        left, right = _cuts(target_taken, match.target_start, match.target_end)
        low, high = _cuts(query_taken, match.query_start, match.query_end)
        left = max(left, high if match.opposite else low)
        right = max(right, low if match.opposite else high)
        length = min(match.target_end - match.target_start, match.query_end - match.query_start)
        if length - left - right < min_length:
            continue
        kept[i] = True
        match.target_start += left
        match.target_end -= right
        match.query_start += right if match.opposite else left
        match.query_end -= left if match.opposite else right
        target_taken[match.target_start : match.target_end] = True
        query_taken[match.query_start : match.query_end] = True


@kernel
def _cuts(taken: Flags, start: int, end: int) -> tuple[int, int]:
    """Return the bases to cut from either end to leave the longest run of free codons."""
    best_start = best_end = run_start = start
    for codon in range(start, end, 3):
        if taken[codon] or taken[codon + 2]:
            run_start = codon + 3
        elif codon + 3 - run_start > best_end - best_start:
            best_start, best_end = run_start, codon + 3
    return best_start - start, end - best_end
