"""The thesis's similarity: common fragment mers over the summed sizes of two maps.

A mer is k consecutive fragment sizes. Each size stands for the interval of one standard deviation
around it, and two mers are common if every pair of intervals overlaps by rho of its union.

That needs |f - g| <= sd(f) (1 - rho) / rho, which makes the search a range query. The index sorts
the mers of all maps, in both orientations, into slabs by their first size, and each slab by their
second. A mer is then checked only against those near it in both.
"""

import math
from collections.abc import Sequence

import numpy as np

from genarch.capo.error_model import ErrorModel
from genarch.capo.evidence import SHARED, Evidence, fragment_sizes, site_ranges
from genarch.capo.settings import Mers
from genarch.formats.maps.records import KB, RestrictionMap
from genarch.jit import kernel
from genarch.sequence.arrays import Bytes, Floats, Indices


def shared_mers(maps: Sequence[RestrictionMap], errors: ErrorModel, mers: Mers) -> Evidence:
    """Compare the maps. The count for a pair is the mean of each one's mers found in the other."""
    ranges = site_ranges(maps)
    sites, sizes = zip(*(fragment_mers(m, mers.k) for m in maps), strict=True)
    owner = np.repeat(np.arange(len(maps)), [len(s) for s in sites])
    site = np.concatenate([s + r.start for s, r in zip(sites, ranges, strict=True)])
    state = np.zeros((len(maps), ranges[-1].stop), dtype=np.uint8)
    if len(site):
        _search(np.concatenate(sizes), owner, site, errors, mers.rho, state)
    kilobases = fragment_sizes(maps) / KB
    return Evidence(ranges, state, np.full(len(kilobases), 0.5), kilobases, _shortfall)


def fragment_mers(restriction_map: RestrictionMap, k: int) -> tuple[Indices, Floats]:
    """Return the site at which each mer starts, and its sizes."""
    starts, mers, first = [np.empty(0, dtype=np.intp)], [np.empty((0, k))], 0
    for contig in restriction_map.contigs:
        sizes = np.diff(contig.unrolled(k))
        if len(sizes) >= k:
            mers.append(np.lib.stride_tricks.sliding_window_view(sizes, k))
            starts.append(first + np.arange(len(mers[-1])))
        first += len(contig.sites)
    return np.concatenate(starts), np.concatenate(mers)


def _shortfall(similarity: Floats) -> Floats:
    """Subtract from a constant, which reverses the order of pairs and changes no tree."""
    return np.asarray(1 - similarity / (similarity.max() or 1.0))


def _search(
    mers: Floats, owner: Indices, site: Indices, errors: ErrorModel, rho: float, state: Bytes
) -> None:
    indexed, owner = np.concatenate([mers, mers[:, ::-1]]), np.tile(owner, 2)
    by_first = np.argsort(indexed[:, 0], kind="stable")
    slab_size, second = math.isqrt(len(indexed)), min(1, mers.shape[1] - 1)
    order = by_first[np.lexsort((indexed[by_first, second], np.arange(len(indexed)) // slab_size))]

    deviation = errors.deviation(mers)
    radius = deviation * (1 - rho) / rho + 1e-6
    bounds = np.array([mers - radius, mers + radius])
    slabs = np.searchsorted(indexed[by_first, 0], bounds[:, :, 0]) // slab_size
    queries = np.stack([mers - deviation, mers + deviation], axis=1)
    indexed, spread = indexed[order], errors.deviation(indexed[order])
    intervals = np.stack([indexed - spread, indexed + spread], axis=1)
    keys, key_bounds = indexed[:, second].copy(), bounds[:, :, second].copy()
    _scan(queries, site, slabs, key_bounds, intervals, owner[order], keys, slab_size, rho, state)


@kernel
def _scan(
    queries: Floats,
    site: Indices,
    slabs: Indices,
    key_bounds: Floats,
    intervals: Floats,
    owner: Indices,
    keys: Floats,
    slab_size: int,
    rho: float,
    state: Bytes,
) -> None:
    """Mark the maps that have each query's mer, looking only within its slabs and key bounds."""
    for q in range(len(queries)):
        for slab in range(slabs[0, q], slabs[1, q] + 1):
            start, end = slab * slab_size, min((slab + 1) * slab_size, len(keys))
            entry = start + np.searchsorted(keys[start:end], key_bounds[0, q])
            while entry < end and keys[entry] <= key_bounds[1, q]:
                if _common(queries[q], intervals[entry], rho):
                    state[owner[entry], site[q]] = SHARED
                entry += 1


@kernel
def _common(first: Floats, second: Floats, rho: float) -> bool:
    """Each mer is a row of lower and a row of upper ends."""
    for i in range(first.shape[1]):
        overlap = min(first[1, i], second[1, i]) - max(first[0, i], second[0, i])
        union = max(first[1, i], second[1, i]) - min(first[0, i], second[0, i])
        if overlap < rho * union:
            return False
    return True
