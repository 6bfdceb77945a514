"""From maps to a tree: compare every pair, cluster the distances, resample for support.

Support values come from a Bayesian block bootstrap over sites. Neighbouring sites align or fail
together, so they are resampled in blocks. Homologous sites must also be resampled together, like a
column of a sequence alignment, or the sampling error that a clade's members share would average
away. So each map takes over the blocks of its nearest relative wherever the two align. A replicate
gives every block a random weight and builds the tree again; a branch's support is the share of
replicates that have it.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from genarch.capo.aligned_similarity import aligned_length, match_sites, shared_sites
from genarch.capo.alignment import REACH
from genarch.capo.clustering import cluster
from genarch.capo.digestion import motif_bases
from genarch.capo.error_model import ErrorModel
from genarch.capo.mers import shared_mers
from genarch.capo.scoring import AlignableMap, LikelihoodScoring, Scoring, SomaScoring
from genarch.capo.settings import Method
from genarch.formats.maps.records import RestrictionMap
from genarch.formats.tree import Tree
from genarch.sequence.arrays import Floats, Indices

# Digests differ only by short indels, about 30 bases in 10 kb, and they hide no cuts.
DIGEST_ERRORS = ErrorModel(sizing=0.01, resolution=0.0)
BLOCKS = 64
BLOCK_SITES = 8
NO_LENGTH = 2e-6  # a branch this short only records how a tie was broken


@dataclass(frozen=True)
class Phylogeny:
    """The matrices follow `tree.names`, which is sorted."""

    tree: Tree
    similarities: Floats
    distances: Floats
    clusters_left: tuple[int, ...]


def infer_phylogeny(
    maps: Sequence[RestrictionMap], method: Method, errors: ErrorModel, seed: int, threads: int = 1
) -> Phylogeny:
    """Build the tree of two or more maps with distinct names, given in any order."""
    maps = sorted(maps, key=lambda m: (m.site_count, m.length, m.name))
    names = [m.name for m in maps]
    scoring = scoring_for(maps, method, errors)
    if method.similarity == "mers":
        evidence = shared_mers(maps, errors, method.mers)
    elif isinstance(scoring, SomaScoring):
        evidence = aligned_length(maps, scoring, threads)
    else:
        motifs = frozenset().union(*(m.motifs for m in maps))
        evidence = shared_sites(maps, scoring.errors, motif_bases(motifs), threads)
    similarities = evidence.similarities()
    distances = evidence.distances(similarities)
    build = partial(cluster, names, linkage=method.tree, merge=method.merge)
    clustering = build(distances)
    tree = clustering.tree
    if method.replicates and len(maps) > 3:
        rng = np.random.default_rng(seed)
        blocks = _homologous_blocks([AlignableMap(m, scoring) for m in maps], distances, rng)
        resampled = evidence.reweighted(blocks, rng.exponential(size=(method.replicates, BLOCKS)))
        trees = (build(evidence.distances(each)).tree for each in resampled)
        tree = replace(tree, support=_support(tree, trees, method.replicates))
    order = sorted(range(len(names)), key=names.__getitem__)
    by_name = np.ix_(order, order)
    return Phylogeny(tree, similarities[by_name], distances[by_name], clustering.clusters_left)


def scoring_for(maps: Sequence[RestrictionMap], method: Method, errors: ErrorModel) -> Scoring:
    """Return how these maps are aligned. One model serves all pairs, so that they compare."""
    if method.similarity == "opgen":
        return SomaScoring(errors, method.soma)
    return LikelihoodScoring(errors if any(m.measured for m in maps) else DIGEST_ERRORS)


def _support(tree: Tree, replicates: Iterable[Tree], count: int) -> dict[int, float]:
    seen: Counter[int] = Counter()
    for replicate in replicates:
        splits = replicate.node_splits(tree.names).items()
        seen.update({split for node, split in splits if replicate.lengths[node] > NO_LENGTH})
    return {node: seen[split] / count for node, split in tree.node_splits(tree.names).items()}


def _homologous_blocks(
    maps: Sequence[AlignableMap], distances: Floats, rng: np.random.Generator
) -> Indices:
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


def _own_blocks(sites: int, rng: np.random.Generator) -> Indices:
    """Cut a map into blocks, which are shorter if it has few sites."""
    block_sites = min(max(sites // (BLOCKS // 2), 1), BLOCK_SITES)
    return rng.permutation(BLOCKS)[np.arange(sites) // block_sites % BLOCKS]
