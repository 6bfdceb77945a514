"""Hits regrouped by their place in the target, so that later steps see a megabase at a time.

A tile also gets the hits in a margin on either side, and answers for the matches that start
within it. Hits beyond the memory allowance wait in a nameless scratch file. Tiles are the same
whatever the allowance, and so are the results.
"""

import tempfile
from collections.abc import Iterable, Iterator

import numpy as np

from genarch.combat.mers import Hits
from genarch.jit import kernel
from genarch.sequence.arrays import Ints

TILE_BASES = 1 << 20
MARGIN_BASES = 1 << 15
_TILE, _MARGIN = 4 * TILE_BASES, 4 * MARGIN_BASES  # in marks, of which a base has four
_QUERY_BITS = 36


def by_tile(
    batches: Iterable[Hits], target_bases: int, allowance: int
) -> Iterator[tuple[range, Hits]]:
    """Yield each tile's bases and hits, holding about `allowance` bytes of hits at most."""
    tiles = target_bases // TILE_BASES + 1
    held: list[list[Ints]] = [[] for _ in range(tiles)]
    spilled: list[list[tuple[int, int]]] = [[] for _ in range(tiles)]
    held_bytes = 0
    with tempfile.TemporaryFile() as scratch:
        for batch in batches:
            packed, ends = _pack_by_tile(batch.target, batch.query, tiles)
            for pieces, piece in zip(held, np.split(packed, ends[:-1]), strict=True):
                pieces.append(piece)
            held_bytes += packed.nbytes
            if held_bytes > allowance:
                for pieces, places in zip(held, spilled, strict=True):
                    places.append((scratch.tell(), scratch.write(np.concatenate(pieces).data)))
                    pieces.clear()
                held_bytes = 0
        for tile, (pieces, places) in enumerate(zip(held, spilled, strict=True)):
            for offset, size in places:
                scratch.seek(offset)
                pieces.append(np.frombuffer(scratch.read(size), dtype=np.int64))
            packed = np.concatenate([np.empty(0, dtype=np.int64), *pieces])
            pieces.clear()
            target = (packed >> _QUERY_BITS) + (tile * _TILE - _MARGIN)
            bases = range(tile * TILE_BASES, (tile + 1) * TILE_BASES)
            yield bases, Hits(target, packed & ((1 << _QUERY_BITS) - 1))


@kernel
def _pack_by_tile(target: Ints, query: Ints, tiles: int) -> tuple[Ints, Ints]:
    """Counting-sort the hits by tile, one integer each; return them and where each tile ends."""
    cursor = np.zeros(tiles + 1, dtype=np.int64)
    for mark in target:
        for tile in _tiles_of(mark, tiles):
            cursor[tile + 1] += 1
    for tile in range(tiles):
        cursor[tile + 1] += cursor[tile]
    packed = np.empty(cursor[tiles], dtype=np.int64)
    for i in range(len(target)):
        for tile in _tiles_of(target[i], tiles):
            packed[cursor[tile]] = (target[i] - tile * _TILE + _MARGIN) << _QUERY_BITS | query[i]
            cursor[tile] += 1
    return packed, cursor[:tiles]


@kernel
def _tiles_of(mark: int, tiles: int) -> range:
    return range(max(0, (mark - _MARGIN) // _TILE), min(tiles, (mark + _MARGIN) // _TILE + 1))
