"""Local alignment of two restriction maps, in both orientations.

An alignment is a chain of matched sites. A step from one match to the next covers up to `REACH`
fragments of each map, and scores by how well the two sizes agree, less a cost for the sites that
it passes over. We find the best set of alignments that don't overlap in the query, each of which
must earn a threshold: the repeated-matches form of Smith-Waterman (Durbin et al. 1998). So
inversions, translocations and contig breaks just start another alignment.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from genarch.formats.maps.records import RestrictionMap
from genarch.jit import kernel
from genarch.sequence.arrays import Floats, Indices

REACH = 5  # a step passes over fewer sites than this, in both maps together
CIRCLE_OVERLAP = 8  # sites read twice, so that a circle's origin breaks no step
SLAB = 1024  # query sites aligned at once, which bounds the memory
SLAB_OVERLAP = 32

Scores = NDArray[np.float32]


class Track(NamedTuple):
    """A map's sites as columns, read forwards and then backwards.

    `site` gives each column's index in the map. `span[a, i]` is the size from column i - a - 1 to
    column i, or NaN if that would leave the contig.
    """

    site: Indices
    span: Floats
    forward_columns: int


def lay_out(restriction_map: RestrictionMap) -> Track:
    runs, first = [], 0
    for contig in restriction_map.contigs:
        position = contig.unrolled(CIRCLE_OVERLAP)
        runs.append((first + np.arange(len(position)) % max(len(contig.sites), 1), position))
        first += len(contig.sites)
    forward_columns = sum(len(site) for site, _ in runs)
    runs += [(site[::-1], -position[::-1]) for site, position in runs]
    sites, positions = (np.concatenate(part) for part in zip(*runs, strict=True))
    run = np.repeat(np.arange(len(runs)), [len(site) for site, _ in runs])
    span = np.full((REACH, len(sites)), np.nan)
    for step in range(1, REACH + 1):
        inside = run[step:] == run[:-step]
        span[step - 1, step:] = np.where(inside, positions[step:] - positions[:-step], np.nan)
    return Track(sites, span, forward_columns)


class Matches(NamedTuple):
    """Matched sites, by ascending alignment and within it along the query."""

    query: Indices
    target: Indices
    alignment: Indices


NO_MATCHES = Matches(*np.empty((3, 0), dtype=np.intp))


def align(whole_query: Scores, target: Scores, threshold: float, least_total: float) -> Matches:
    """Match columns. Each alignment must earn `threshold`, and together `least_total` more.

    A step scores reward - cost - min(curvature * e^2, outlier + slope * e) for a size error e.
    The query stacks size, reward, curvature, outlier and slope; the target stacks size and cost.
    Each of those is shaped like its track's `span`, and an impossible step has an infinite cost.
    """
    rows, found, alignments, total = whole_query.shape[2], [], 0, 0.0
    for start in range(0, max(rows - SLAB_OVERLAP, 1), SLAB - SLAB_OVERLAP):
        query = np.ascontiguousarray(whole_query[:, :, start : start + SLAB])
        best = np.empty((query.shape[2], target.shape[2]), dtype=np.float32)
        outside = np.zeros(len(best) + 1, dtype=np.float32)
        _fill(query, target, np.float32(threshold), best, outside)
        path = np.empty((len(best), 3), dtype=np.intp)
        steps = _trace(query, target, best, outside, path)
        path = path[:steps][::-1]
        path[:, 0] += start
        path[:, 2] = alignments + np.cumsum(path[:, 2]) - 1
        alignments = path[-1, 2] + 1 if steps else alignments
        found.append(path)
        total += float(outside[-1])
    return Matches(*np.concatenate(found).T) if total > least_total else NO_MATCHES


@kernel
def _misfit(
    error: np.float32, curvature: np.float32, outlier: np.float32, slope: np.float32
) -> np.float32:
    return min(curvature * error * error, outlier + slope * error)


@kernel
def _fill(
    query: Scores, target: Scores, threshold: np.float32, best: Scores, outside: Scores
) -> None:
    """Fill `best`, for chains that end by matching i with j, and `outside`, for those before i.

    best[i, j] = max(outside[i], best[i - a, j - b] + step(a, b, i, j) for a + b <= REACH + 1)
    outside[i + 1] = max(outside[i], best[i, j] - threshold for any j)
    """
    for i in range(len(best)):
        row = best[i]
        for j in range(len(row)):
            row[j] = outside[i]
        for a in range(min(REACH, i)):
            size, reward = query[0, a, i], query[1, a, i]
            curvature, outlier, slope = query[2, a, i], query[3, a, i], query[4, a, i]
            before = best[i - a - 1]
            for b in range(REACH - a):
                # Slices that all start at zero let the compiler vectorise this loop.
                after, sizes, costs = row[b + 1 :], target[0, b, b + 1 :], target[1, b, b + 1 :]
                for j in range(len(after)):
                    misfit = _misfit(abs(size - sizes[j]), curvature, outlier, slope)
                    after[j] = max(after[j], before[j] + (reward - costs[j] - misfit))
        outside[i + 1] = max(outside[i], row[_highest(row)] - threshold)


@kernel
def _highest(row: Scores) -> int:
    """Return the first index of the greatest score. Floats above zero order as their bits do."""
    bits, top, j = row.view(np.int32), np.int32(0), 0
    for k in range(len(bits)):
        top = max(top, bits[k])
    while bits[j] != top:
        j += 1
    return j


@kernel
def _trace(query: Scores, target: Scores, best: Scores, outside: Scores, path: Indices) -> int:
    """Write (i, j, 1 if an alignment starts here) from the last match back; return how many."""
    steps, i = 0, len(best) - 1
    while i >= 0:
        if outside[i + 1] > outside[i]:
            j = _highest(best[i])
            while True:
                starts = best[i, j] <= outside[i]
                path[steps, 0], path[steps, 1], path[steps, 2] = i, j, starts
                steps += 1
                if starts:
                    break
                i, j = _previous_match(query, target, best, i, j)
        i -= 1
    return steps


@kernel
def _previous_match(query: Scores, target: Scores, best: Scores, i: int, j: int) -> tuple[int, int]:
    top, origin = -np.inf, (i - 1, j - 1)
    for a in range(min(REACH, i)):
        for b in range(min(REACH - a, j)):
            error = abs(query[0, a, i] - target[0, b, j])
            misfit = _misfit(error, query[2, a, i], query[3, a, i], query[4, a, i])
            score = best[i - a - 1, j - b - 1] + (query[1, a, i] - target[1, b, j] - misfit)
            if score > top:
                top, origin = score, (i - a - 1, j - b - 1)
    return origin
