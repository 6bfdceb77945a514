from collections import Counter, defaultdict
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from genarch.combat.anchors import find_anchors, find_seeds
from genarch.combat.mers import MARGIN_BASES, TILE_BASES, Hits, by_tile, shared_mers
from genarch.combat.radix import radix_sort
from genarch.combat.settings import Settings
from genarch.combat.translation import translate
from genarch.sequence.dna import reverse_complement_codes
from tests.combat import plain


def hits_and_mers(settings, seed):
    """Two repetitive, related records: their hits, and each one's mers by brute force."""
    random = np.random.default_rng(seed)
    target = random.integers(0, 4, 700, dtype=np.uint8)
    target[300:420], target[500:560] = np.tile(target[:12], 10), 0
    query = np.concatenate((target[250:], reverse_complement_codes(target[:400])))
    query[random.integers(0, len(query), 20)] = 2
    genomes = [translate({"a": bases}, grid=settings.grid) for bases in (target, query)]
    hits = Hits(*np.hstack(list(shared_mers(*genomes, settings))))
    return hits, [plain.mers(bases, settings.grid, settings) for bases in (target, query)]


def plain_hits(ours, theirs, max_copies):
    rare = (m for m in ours if m in theirs and max(len(ours[m]), len(theirs[m])) <= max_copies)
    return sorted(pair for mer in rare for pair in product(ours[mer], theirs[mer]))


@pytest.mark.parametrize("memory_mb", [1000, 0.004])
@pytest.mark.parametrize(("k", "max_copies"), [(3, 1), (3, 100), (6, 4), (10, 30)])
def test_hits_equal_brute_force_in_any_number_of_partitions(k, max_copies, memory_mb):
    settings = Settings(k=k, max_copies=max_copies, memory_mb=memory_mb)
    hits, libraries = hits_and_mers(settings, seed=k)
    found = sorted(zip(hits.target // 2, hits.query // 2, strict=True))
    assert found == plain_hits(*libraries, max_copies) != []


@pytest.mark.parametrize("seed", range(4))
def test_offset_groups_equal_brute_force(seed):
    settings = Settings(k=4, min_shared=3, window=30)
    hits, libraries = hits_and_mers(settings, seed)
    diagonals, groups = defaultdict(list), []
    for t, q in plain_hits(*libraries, settings.max_copies):
        diagonals[t % 6, q % 2, q + t if (t + q) % 2 else q - t].append((t, q))
    for pairs in diagonals.values():
        for i, (t, q) in enumerate(pairs):
            if not i or t // 2 - pairs[i - 1][0] // 2 > settings.window:
                groups.append([])
            groups[-1].append((t, q))
    groups = [group for group in groups if len(group) >= settings.min_shared]

    def covered(sites):
        starts = [site // 2 - 9 * (site % 2) for site in sites]
        return min(starts), max(starts) + 12

    expected = [(*covered(t for t, _ in g), *covered(q for _, q in g)) for g in groups]
    assert sorted(plain.spans(find_anchors(hits, settings))) == sorted(expected) != []
    seeds = sorted(zip(*find_seeds(hits, settings), strict=True))
    assert seeds == sorted(pair for group in groups for pair in group)


@pytest.mark.parametrize(("scheme", "k"), [("II", 3), ("II", 5), ("III", 3)])
def test_interval_pairs_count_each_shared_mer_once(scheme, k):
    settings = Settings(scheme=scheme, k=k, interval=60, max_gap=2, min_shared=2, max_copies=1000)
    hits, (ours, theirs) = hits_and_mers(settings, seed=k)

    def first_copies(sites):
        return {(s // 2 // 30 - back) * 30: s % 2 for s in reversed(sites) for back in (0, 1)}

    expected = Counter(
        (a, b, a_strand != b_strand)
        for mer in ours.keys() & theirs.keys()
        for a, a_strand in first_copies(ours[mer]).items()
        for b, b_strand in first_copies(theirs[mer]).items()
    )
    anchors = find_anchors(hits, settings)[
        ["target_start", "query_start", "opposite", "shared_mers"]
    ]
    found = {tuple(row[:3]): row[3] for row in anchors.tolist()}
    assert found == {pair: count for pair, count in expected.items() if count >= 2} != {}
    assert not len(find_seeds(hits, replace(settings, min_shared=10_000)).target)


@pytest.mark.parametrize("allowance", [0, 10_000, 10**9])
def test_tiles_get_their_hits_from_memory_or_disk(allowance):
    random, bases = np.random.default_rng(1), 3 * TILE_BASES + 99
    target, query = random.integers(0, 4 * bases, 5000), random.integers(0, 2**35, 5000)
    batches = map(Hits, np.split(target, 10), np.split(query, 10))
    tiles = list(by_tile(batches, bases, allowance))
    assert len(tiles) == 4
    for span, hits in tiles:
        near = (span.start - MARGIN_BASES <= target // 4) & (target // 4 < span.stop + MARGIN_BASES)
        assert sorted(zip(*hits, strict=True)) == sorted(
            zip(target[near], query[near], strict=True)
        )


@pytest.mark.parametrize("size", [0, 1, 24, 25, 1000, 100_000])
def test_radix_sort(size):
    random = np.random.default_rng(size)
    uniform = random.integers(0, 2**63, size)
    for keys in uniform, uniform >> random.integers(0, 64, size), uniform % 3, np.arange(size):
        expected = np.sort(keys)
        radix_sort(keys)
        assert np.array_equal(keys, expected)
