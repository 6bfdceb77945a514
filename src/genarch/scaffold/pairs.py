"""What became of each read pair."""

from typing import NamedTuple

import numpy as np

from genarch.scaffold.libraries import Insert, Library, mates
from genarch.scaffold.links import implied_gaps
from genarch.sequence.arrays import Flags, Floats, Ints

# Reads may lie on several contigs, so a pair gets the first status that fits.
STATUSES = {
    "link": "linked two contigs",
    "same_contig": "lay within one contig",
    "misoriented": "lay in one contig, facing the wrong way",
    "repeat": "had a read in a repeat",
    "too_far": "lay too far from the contigs' ends",
    "no_insert_size": "had no known insert size",
    "one_placed": "had only one read placed",
    "unplaced": "had no read placed",
}
LINK, SAME_CONTIG, MISORIENTED, REPEAT, TOO_FAR, NO_INSERT_SIZE, ONE_PLACED, UNPLACED = range(8)


class PairTable(NamedTuple):
    """One row a pair. `nodes` and `starts` have a column for each mate; a node of -1 is none."""

    status: Ints
    nodes: Ints
    starts: Ints  # of the read's leftmost base, on the contig as written
    distance: Floats  # the insert within a contig, or the gap between two


def pair_table(
    library: Library, insert: Insert | None, lengths: Ints, is_repeat: Flags
) -> PairTable:
    orientation = insert.orientation if insert else library.orientation or "fr"
    first, second = mates(library, orientation, lengths)
    gap, is_possible = implied_gaps(first, second, insert or Insert(0, 0, orientation), lengths)
    inside = lengths[first.node >> 1] - first.start - second.start
    cases = {
        SAME_CONTIG: (first.node == second.node ^ 1) & (inside > 0),
        MISORIENTED: first.node >> 1 == second.node >> 1,
        REPEAT: is_repeat[first.node >> 1] | is_repeat[second.node >> 1],
        NO_INSERT_SIZE: np.full(len(first), insert is None),
        TOO_FAR: ~is_possible,
    }
    status = np.select(list(cases.values()), list(cases), LINK)
    distance = np.select([status == LINK, status == SAME_CONTIG], [gap, inside], np.nan)
    order = np.argsort((first.read >> 1) * len(STATUSES) + status, kind="stable")
    best = order[np.diff(first.read[order], prepend=-1) != 0]

    nodes, starts = np.full((2, 2 * library.pairs), -1)
    chosen = [first[best], second[best]]
    as_sequenced = [hits.reversed(lengths) if orientation == "rf" else hits for hits in chosen]
    for hits in (library.hits, *as_sequenced):
        nodes[hits.read] = hits.node
        starts[hits.read] = np.where(hits.node & 1, hits.reversed(lengths).start, hits.start)
    nodes, starts = nodes.reshape(-1, 2), starts.reshape(-1, 2)
    statuses = np.where((nodes >= 0).any(axis=1), ONE_PLACED, UNPLACED)
    distances = np.full(library.pairs, np.nan)
    pairs = first.read[best] >> 1
    statuses[pairs], distances[pairs] = status[best], distance[best]
    return PairTable(statuses, nodes, starts, distances)
