"""From maps to a tree: compare every pair, cluster the distances, resample for support."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from genarch.capo.aligned_similarity import aligned_length, shared_sites
from genarch.capo.clustering import cluster
from genarch.capo.digestion import motif_bases
from genarch.capo.error_model import ErrorModel
from genarch.capo.evidence import Evidence
from genarch.capo.mers import shared_mers
from genarch.capo.scoring import AlignableMap, LikelihoodScoring, Scoring, SomaScoring
from genarch.capo.settings import Method
from genarch.capo.support import add_support, homologous_blocks
from genarch.formats.maps.records import RestrictionMap
from genarch.formats.tree import Tree

# Digests differ only by short indels, about 30 bases in 10 kb, and they hide no cuts.
DIGEST_ERRORS = ErrorModel(sizing=0.01, resolution=0.0)


@dataclass(frozen=True)
class Phylogeny:
    """The matrices follow `tree.names`, which is sorted."""

    tree: Tree
    similarities: NDArray[np.float64]
    distances: NDArray[np.float64]
    clusters_left: tuple[int, ...]


def infer_phylogeny(
    maps: Sequence[RestrictionMap], method: Method, errors: ErrorModel, seed: int, threads: int = 1
) -> Phylogeny:
    """Build the tree of two or more maps with distinct names, given in any order."""
    maps = sorted(maps, key=lambda m: (m.site_count, m.length, m.name))
    names = [m.name for m in maps]
    evidence = _compare(maps, method, errors, threads)
    similarities = evidence.similarities()
    distances = evidence.distances(similarities)
    clustering = cluster(names, distances, method.tree, method.merge)
    tree = clustering.tree
    if method.replicates and len(maps) > 3:
        rng, scoring = np.random.default_rng(seed), scoring_for(maps, method, errors)
        blocks = homologous_blocks([AlignableMap(m, scoring) for m in maps], distances, rng)

        def build(resampled: NDArray[np.float64]) -> Tree:
            return cluster(names, resampled, method.tree, method.merge).tree

        tree = add_support(tree, evidence, blocks, build, method.replicates, rng)
    order = sorted(range(len(names)), key=names.__getitem__)
    by_name = np.ix_(order, order)
    return Phylogeny(tree, similarities[by_name], distances[by_name], clustering.clusters_left)


def scoring_for(maps: Sequence[RestrictionMap], method: Method, errors: ErrorModel) -> Scoring:
    """Return how these maps are aligned. One model serves all pairs, so that they compare."""
    if method.similarity == "opgen":
        return SomaScoring(errors, method.soma)
    return LikelihoodScoring(errors if any(m.measured for m in maps) else DIGEST_ERRORS)


def _compare(
    maps: Sequence[RestrictionMap], method: Method, errors: ErrorModel, threads: int
) -> Evidence:
    if method.similarity == "mers":
        return shared_mers(maps, errors, method.mers)
    scoring = scoring_for(maps, method, errors)
    if isinstance(scoring, SomaScoring):
        return aligned_length(maps, scoring, threads)
    motifs = frozenset().union(*(m.motifs for m in maps))
    return shared_sites(maps, scoring.errors, motif_bases(motifs), threads)
