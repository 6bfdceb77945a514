"""The thesis's local alignments: groups of at least T hits, within one tile.

Scheme I groups the hits of one frame that share an offset and follow each other within a window.
Schemes II and III group them by pair of J-intervals and relative strand. A group either becomes
a match as it stands, or hands its hits on as seeds for extension.
"""

from typing import NamedTuple

import numpy as np

from genarch.combat.matches import Matches, make_matches
from genarch.combat.mers import Hits
from genarch.combat.radix import radix_sort
from genarch.combat.settings import Settings
from genarch.combat.translation import CODON
from genarch.jit import kernel
from genarch.sequence.arrays import Ints

_LOCAL_BITS = 22  # a site counted from the tile's first
_OFFSET_BITS = 36
_QUERY_BITS = 32  # a J-interval's number and a strand; either genome has under 2^30 intervals


class Seeds(NamedTuple):
    """Pairs of sites; those of one frame and offset are together, in the target's order."""

    target: Ints
    query: Ints


def find_seeds(hits: Hits, settings: Settings) -> Seeds:
    """Return the hits that belong to a group of at least T."""
    if settings.scheme == "I":
        keys, origin = _sort_by_offset(hits)
        return _sites(_in_large_groups(keys, 2 * settings.window, settings.min_shared), origin)
    pairs, hit = _interval_pairs(hits, settings.stride)
    frequent = np.append(_frequent(pairs, settings.min_shared)[0], np.iinfo(np.int64).max)
    kept = np.zeros(len(hits.target), dtype=np.bool_)
    kept[hit[frequent[np.searchsorted(frequent, pairs)] == pairs]] = True
    return _sites(*_sort_by_offset(Hits(hits.target[kept], hits.query[kept])))


def find_anchors(hits: Hits, settings: Settings) -> Matches:
    """Return each group of at least T hits as a match."""
    find_groups = _offset_groups if settings.scheme == "I" else _interval_groups
    target_start, query_start, length, opposite, shared = find_groups(hits, settings)
    covered = shared // settings.mers_per_site + settings.letters - 1
    return make_matches(
        target_start=target_start,
        target_end=target_start + length,
        query_start=query_start,
        query_end=query_start + length,
        opposite=opposite,
        shared_mers=shared,
        score=shared,
        columns=length // 3,
        identical=np.minimum(covered, length // 3),
    )


def _offset_groups(hits: Hits, settings: Settings) -> tuple[Ints, ...]:
    keys, origin = _sort_by_offset(hits)
    reach = 2 * settings.window
    keys = _in_large_groups(keys, reach, settings.min_shared)
    first, shared = _runs(keys, reach)
    low, high = _sites(keys[first], origin), _sites(keys[first + shared - 1], origin)
    length = (high.target - low.target) // 2 + 3 * settings.k
    target, query = low.target, np.minimum(low.query, high.query)
    # A reverse-strand mer lies to the left of its first codon.
    target_start, query_start = ((s >> 1) - (s & 1) * 3 * (settings.k - 1) for s in (target, query))
    return target_start, query_start, length, (target ^ query) & 1, shared


def _interval_groups(hits: Hits, settings: Settings) -> tuple[Ints, ...]:
    pairs, shared = _frequent(_interval_pairs(hits, settings.stride)[0], settings.min_shared)
    target, query = np.divmod(pairs, 1 << _QUERY_BITS)
    length = np.full(len(pairs), 2 * settings.stride)
    return target * settings.stride, (query >> 1) * settings.stride, length, query & 1, shared


def _interval_pairs(hits: Hits, stride: int) -> tuple[Ints, Ints]:
    """Return a key for each pair of J-intervals that a hit counts in, and that hit's index."""
    target, query = hits.target // (4 * stride), hits.query // (4 * stride)
    later_pair = target << _QUERY_BITS | query << 1 | (hits.target ^ hits.query) >> 1 & 1
    pairs, indices = [], []
    for target_back, query_back in (0, 0), (0, 1), (1, 0), (1, 1):
        hit = np.flatnonzero((hits.target & 1 >= target_back) & (hits.query & 1 >= query_back))
        pairs.append(later_pair[hit] - (target_back << _QUERY_BITS) - (query_back << 1))
        indices.append(hit)
    return np.concatenate(pairs), np.concatenate(indices)


def _frequent(keys: Ints, times: int) -> tuple[Ints, Ints]:
    """Return in order the keys that occur at least so many times, and their counts."""
    keys = keys.copy()
    radix_sort(keys)
    keys = _in_large_groups(keys, 0, times)
    first, counts = _runs(keys, 0)
    return keys[first], counts


def _runs(keys: Ints, reach: int) -> tuple[Ints, Ints]:
    """Return where each run of keys within `reach` of each other starts, and its size."""
    first = np.flatnonzero(np.diff(keys, prepend=-reach - 1) > reach)
    return first, np.diff(first, append=len(keys))


def _sort_by_offset(hits: Hits) -> tuple[Ints, int]:
    """Return sorted keys of (frame, offset, target site), and the site that they count from."""
    origin = int(hits.target.min()) >> 1 if len(hits.target) else 0
    keys = _offset_keys(hits.target, hits.query, origin)
    radix_sort(keys)
    return keys, origin


@kernel
def _offset_keys(target: Ints, query: Ints, origin: int) -> Ints:
    """Along a match, query - target stays the same; on opposite strands, query + target does."""
    keys = np.empty(len(target), dtype=np.int64)
    for i in range(len(target)):
        opposite = (target[i] ^ query[i]) >> 1 & 1
        local = (target[i] >> 1) - origin
        offset = (query[i] >> 1) + (2 * opposite - 1) * local + (1 << _LOCAL_BITS)
        keys[i] = ((local % CODON * 2 + opposite) << _OFFSET_BITS | offset) << _LOCAL_BITS | local
    return keys


def _sites(keys: Ints, origin: int) -> Seeds:
    local = keys & ((1 << _LOCAL_BITS) - 1)
    offset = keys >> _LOCAL_BITS & ((1 << _OFFSET_BITS) - 1)
    opposite = keys >> (_LOCAL_BITS + _OFFSET_BITS) & 1
    return Seeds(local + origin, offset - (2 * opposite - 1) * local - (1 << _LOCAL_BITS))


@kernel
def _in_large_groups(keys: Ints, reach: int, min_size: int) -> Ints:
    """Keep the runs of at least `min_size` keys that follow each other within `reach`."""
    kept = np.empty(len(keys), dtype=np.int64)
    count = group_start = 0
    for i in range(len(keys)):
        kept[count] = keys[i]
        count += 1
        if i + 1 == len(keys) or keys[i + 1] - keys[i] > reach:
            if count - group_start < min_size:
                count = group_start
            group_start = count
    return kept[:count]
