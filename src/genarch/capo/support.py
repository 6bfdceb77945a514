"""Support values, by a Bayesian block bootstrap over sites.

Neighbouring sites align or fail together, so they are resampled in blocks. Homologous sites must
also be resampled together, like a column of a sequence alignment, or the sampling error that a
clade's members share would average away. So each map takes over the blocks of its nearest
relative wherever the two align. A replicate gives every block a random weight and builds the tree
again; a branch's support is the share of replicates that have it.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from genarch.capo.aligned_similarity import match_sites
from genarch.capo.alignment import REACH
from genarch.capo.evidence import Evidence
from genarch.capo.scoring import AlignableMap
from genarch.formats.tree import Tree
from genarch.sequence.arrays import Floats

BLOCKS = 64
BLOCK_SITES = 8
NO_LENGTH = 2e-6  # a branch this short only records how a tie was broken


def homologous_blocks(
    maps: Sequence[AlignableMap], distances: Floats, rng: np.random.Generator
) -> NDArray[np.intp]:
    """Return the block of every site, handed down along a minimum spanning tree of the maps."""
    blocks = [_own_blocks(m.map.site_count, rng) for m in maps]
    waiting = np.arange(len(maps)) > 0
    nearest = np.zeros(len(maps), dtype=np.intp)
    while waiting.any():
        gap = distances[np.arange(len(maps)), nearest]
        heir = int(np.where(waiting, gap, np.inf).argmin())
        donor = nearest[heir]
        matches = match_sites(maps[heir], maps[donor])
        inherited = blocks[donor][maps[donor].track.site[matches.target]]
        # The sites just after a match go with it, unless they have a match of their own.
        for offset in reversed(range(REACH)):
            sites = maps[heir].track.site[matches.query] + offset
            blocks[heir][np.minimum(sites, len(blocks[heir]) - 1)] = inherited
        waiting[heir] = False
        nearest[distances[heir] < gap] = heir
    return np.concatenate(blocks)


def add_support(
    tree: Tree,
    evidence: Evidence,
    blocks: NDArray[np.intp],
    build: Callable[[Floats], Tree],
    replicates: int,
    rng: np.random.Generator,
) -> Tree:
    totals = evidence.totals(blocks, BLOCKS)
    seen: Counter[int] = Counter()
    for weights in rng.exponential(size=(replicates, BLOCKS)):
        replicate = build(evidence.distances(totals.similarities(weights)))
        splits = replicate.node_splits(tree.names).items()
        seen.update({split for node, split in splits if replicate.lengths[node] > NO_LENGTH})
    splits = tree.node_splits(tree.names).items()
    return replace(tree, support={node: seen[split] / replicates for node, split in splits})


def _own_blocks(sites: int, rng: np.random.Generator) -> NDArray[np.intp]:
    """Cut a map into blocks, which are shorter if it has few sites."""
    block_sites = min(max(sites // (BLOCKS // 2), 1), BLOCK_SITES)
    return rng.permutation(BLOCKS)[np.arange(sites) // block_sites % BLOCKS]
