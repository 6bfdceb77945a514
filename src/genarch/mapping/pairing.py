"""Where each read pair can lie on one haplotype, and at what cost.

A pair costs the sum of its mates. A mate with no concordant partner lies alone, at its own cost
plus a penalty, as in the SAGE paper. Concordant mates face each other within the longest insert.
"""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from genarch.jit import kernel
from genarch.mapping.placements import Placements
from genarch.panel.stretches import BAND, Stretches
from genarch.sequence.arrays import Bytes, Flags, Indices, Int32s

ABSENT = np.iinfo(np.int32).min
LONE_MATE_PENALTY = 90
MAX_INSERT = 20_000
_MIN_PAIRS_FOR_INSERTS = 20
_INSERT_DEVIATIONS = 6
_START, _COST = 0, 1


class MateHits(NamedTuple):
    """Strand s (see `Placements.strands`) has the rows first[s]:first[s + 1], by start."""

    first: Indices
    table: Int32s  # start, cost


class PairPlacements(NamedTuple):
    """One row a place, in order of fragment."""

    fragments: Int32s
    first_starts: Int32s  # the leftmost base of each mate, or ABSENT
    second_starts: Int32s
    is_reverse: Int32s  # the first mate's strand, or what it would be
    lefts: Int32s  # the span of the placed mates
    rights: Int32s
    costs: Int32s

    def take(self, rows: np.ndarray) -> Self:
        return type(self)(*(column[rows] for column in self))

    @property
    def positions(self) -> Int32s:
        """Where the first mate starts, or else the second."""
        return np.where(self.first_starts == ABSENT, self.second_starts, self.first_starts)

    @property
    def middles(self) -> Int32s:
        return (self.lefts + self.rights) // 2

    @property
    def has_both_mates(self) -> Flags:
        return (self.first_starts != ABSENT) & (self.second_starts != ABSENT)


@dataclass(frozen=True)
class Inserts:
    median: float
    deviation: float

    @property
    def longest(self) -> int:
        return round(self.median + _INSERT_DEVIATIONS * self.deviation)


def mate_hits(placements: Placements, stretches: Stretches, haplotype: int) -> MateHits:
    steps = stretches.steps(haplotype)
    path, positions = stretches.path_stretches[steps], stretches.path_positions[steps]
    count = (placements.first_hits[path + 1] - placements.first_hits[path]).sum()
    first = np.zeros(2 * len(placements.mate_lengths) + 2, dtype=np.int64)
    table = np.empty((count, 2), dtype=np.int32)
    hits = (placements.first_hits, placements.strands, placements.offsets, placements.costs)
    _spread_hits(hits, path, positions, first, table)
    _drop_echoes(first[:-1], table)
    return MateHits(first[:-1], table[: first[-2]])


def pair_mates(
    hits: MateHits,
    mate_lengths: Indices,
    insert_costs: Int32s,
    lone_penalty: int = LONE_MATE_PENALTY,
) -> PairPlacements:
    """An insert of size i adds insert_costs[i]; a longer one than the table holds is discordant."""
    columns = np.empty((len(PairPlacements._fields), len(hits.table)), dtype=np.int32)
    count = _pair(hits.first, hits.table, mate_lengths, insert_costs, lone_penalty, columns)
    return PairPlacements(*columns[:, :count])


def any_insert_up_to(longest: int) -> Int32s:
    return np.zeros(longest + 1, dtype=np.int32)


def estimate_inserts(hits: MateHits, mate_lengths: Indices) -> Inserts:
    """From each pair's cheapest place, and among equally cheap ones its shortest."""
    prefers_short = (np.arange(MAX_INSERT + 1) // 1000).astype(np.int32)
    places = pair_mates(hits, mate_lengths, prefers_short)
    places = places.take(places.has_both_mates)
    order = np.lexsort((places.rights - places.lefts, places.costs, places.fragments))
    best = places.take(order[np.diff(places.fragments[order], prepend=-1) > 0])
    if len(best.costs) < _MIN_PAIRS_FOR_INSERTS:
        return Inserts(400, 150)
    sizes = (best.rights - best.lefts)[best.costs <= np.percentile(best.costs, 75)]
    median, upper = np.percentile(sizes, [50, 84.13])  # the long side has the heavier tail
    return Inserts(float(median), max(float(upper - median), 10.0))


@kernel
def _spread_hits(
    hits: tuple[Indices, Int32s, Int32s, Bytes],
    path: Indices,
    positions: Indices,
    first: Indices,
    table: Int32s,
) -> None:
    """A counting sort by strand. `first` has one spare entry, and starts as zeros."""
    first_hits, strands, offsets, costs = hits
    for stretch in path:
        for hit in range(first_hits[stretch], first_hits[stretch + 1]):
            first[strands[hit] + 2] += 1
    for strand in range(2, len(first)):
        first[strand] += first[strand - 1]
    for step in range(len(path)):
        for hit in range(first_hits[path[step]], first_hits[path[step] + 1]):
            row = first[strands[hit] + 1]
            table[row, _START], table[row, _COST] = positions[step] + offsets[hit], costs[hit]
            first[strands[hit] + 1] = row + 1


@kernel
def _drop_echoes(first: Indices, table: Int32s) -> None:
    """Sorts each strand's hits. Those within a band of each other are one alignment."""
    kept = begin = 0
    for strand in range(len(first) - 1):
        end = first[strand + 1]
        for row in range(begin + 1, end):
            start, cost = table[row, _START], table[row, _COST]
            while row > begin and table[row - 1, _START] > start:
                table[row, _START] = table[row - 1, _START]
                table[row, _COST] = table[row - 1, _COST]
                row -= 1
            table[row, _START], table[row, _COST] = start, cost
        for row in range(begin, end):
            if kept == first[strand] or table[row, _START] - table[kept - 1, _START] > BAND:
                kept += 1
            elif table[row, _COST] >= table[kept - 1, _COST]:
                continue
            table[kept - 1, _START], table[kept - 1, _COST] = table[row, _START], table[row, _COST]
        begin, first[strand + 1] = end, kept


@kernel
def _pair(
    first: Indices,
    table: Int32s,
    mate_lengths: Indices,
    insert_costs: Int32s,
    lone_penalty: int,
    columns: Int32s,
) -> int:
    """Each first mate takes its best partner. A second mate gets a row only if it has none."""
    count = 0
    for strand in range(len(first) - 1):
        other = strand ^ 3  # the other mate, on the other strand
        is_second, is_reverse = strand >> 1 & 1, strand & 1
        length, other_length = mate_lengths[strand >> 1], mate_lengths[other >> 1]
        for hit in range(first[strand], first[strand + 1]):
            start = table[hit, _START]
            partner, extra = ABSENT, lone_penalty if other_length else 0
            for candidate in range(first[other], first[other + 1]):
                at = table[candidate, _START]
                insert = start + length - at if is_reverse else at + other_length - start
                if 0 < insert < len(insert_costs):
                    cost = table[candidate, _COST] + insert_costs[insert]
                    if partner == ABSENT or cost < extra:
                        partner, extra = at, cost
            if is_second and partner != ABSENT:
                continue
            columns[0, count] = strand >> 2
            columns[1 + is_second, count], columns[2 - is_second, count] = start, partner
            columns[3, count] = is_reverse ^ is_second
            columns[4, count] = partner if is_reverse and partner != ABSENT else start
            ends_at_partner = not is_reverse and partner != ABSENT
            columns[5, count] = partner + other_length if ends_at_partner else start + length
            columns[6, count] = table[hit, _COST] + extra
            count += 1
    return count
