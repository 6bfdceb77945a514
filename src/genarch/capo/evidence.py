"""What every map shares with every other, site by site.

Each similarity is a ratio of sums over the sites of both maps: the credit of the sites that they
share, over the size of all their sites. Keeping the terms lets support values weigh the sites
afresh without comparing the maps again.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from genarch.formats.maps.records import RestrictionMap
from genarch.sequence.arrays import Bytes, Floats, Indices

# How much of a site's credit counts, in halves.
ABSENT, UNALIGNED, SHARED = 0, 1, 2


def site_ranges(maps: Sequence[RestrictionMap]) -> list[slice]:
    """Return where each map's sites lie when those of all maps are numbered in a row."""
    ends = np.cumsum([m.site_count for m in maps]).tolist()
    return [slice(end - m.site_count, end) for m, end in zip(maps, ends, strict=True)]


@dataclass(frozen=True)
class Evidence:
    ranges: list[slice]
    state: Bytes  # state[m, s]: whether map m has site s
    credit: Floats
    size: Floats
    to_distance: Callable[[Floats], Floats]

    def reweighted(self, block: Indices, weightings: Floats) -> Iterator[Floats]:
        """Yield the similarities under each row of weights, which has one for each block."""
        count, blocks = len(self.ranges), weightings.shape[1]
        shared, size = np.zeros((count, count, blocks), np.float32), np.zeros((count, blocks))
        for index, sites in enumerate(self.ranges):
            size[index] = np.bincount(block[sites], self.size[sites], blocks)
            for other, states in enumerate(self.state[:, sites]):
                credit = states * self.credit[sites] / SHARED
                shared[index, other] = np.bincount(block[sites], credit, blocks)
        for weights in weightings:
            yield _ratio(np.einsum("ijb,b", shared, weights), np.einsum("ib,b", size, weights))

    def similarities(self) -> Floats:
        shared = np.array([(self.state[:, s] * self.credit[s]).sum(axis=1) for s in self.ranges])
        return _ratio(shared / SHARED, np.array([self.size[s].sum() for s in self.ranges]))

    def distances(self, similarities: Floats) -> Floats:
        distances = np.maximum(self.to_distance(similarities), 0.0)
        np.fill_diagonal(distances, 0.0)
        # Rounding lets true ties be ties, whatever order the sums were taken in.
        return np.asarray(np.round(distances, 6) + 0.0, dtype=np.float64)


def _ratio(shared: Floats, size: Floats) -> Floats:
    both = np.add.outer(size, size)
    return np.asarray(np.divide(shared + shared.T, both, out=np.zeros_like(both), where=both > 0))


def fragment_sizes(maps: Sequence[RestrictionMap]) -> Floats:
    """Return the size of the fragment that each site opens; a linear contig's last opens none."""
    contigs = (contig for m in maps for contig in m.contigs)
    sizes = [np.diff(np.append(c.unrolled(1), c.sites[-1:]))[: len(c.sites)] for c in contigs]
    return np.concatenate(sizes)
