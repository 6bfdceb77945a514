"""Gather the evidence: depths, insert sizes, links, the scaffold graph and its repeats."""

from collections.abc import Sequence

import numpy as np

from genarch.scaffold import depth
from genarch.scaffold.bubbles import chain_bubbles, find_perfect_bubbles
from genarch.scaffold.chains import Projection
from genarch.scaffold.contigs import Contigs
from genarch.scaffold.evidence import Evidence
from genarch.scaffold.graph import ScaffoldGraph
from genarch.scaffold.libraries import Insert, Library, estimate_insert
from genarch.scaffold.links import LinkIndex, pair_links, read_links
from genarch.sequence.arrays import Flags, Floats

MAX_DEGREE = 2  # one neighbour on each haplotype


def survey(
    contigs: Contigs, libraries: Sequence[Library], min_support: int, diploid_depth: float | None
) -> Evidence:
    graph, lengths, depths = ScaffoldGraph(contigs), contigs.lengths, contigs.depths
    if depths is None:
        depths = depth.depths_from_hits(libraries, lengths)
    inserts = _estimate_inserts(graph, libraries)
    pairs = [
        pair_links(library, insert, lengths)
        for library, insert in zip(libraries, inserts, strict=True)
        if insert
    ]
    links = LinkIndex([read_links(libraries, lengths), *pairs])

    # The main peak may be either depth, so at first only what is surely a repeat stays out.
    ceiling = diploid_depth or 2 * depth.peak_depth(depths, lengths)
    graph.add_links(links, depths > depth.MAX_HOMOTIG_DEPTH * ceiling, min_support)
    diploid_depth = diploid_depth or depth.diploid_depth(contigs, depths, _in_bubbles(graph))
    depths = depths / diploid_depth
    is_repeat = _find_repeats(graph, depths)
    return Evidence(graph, links, inserts, diploid_depth, depths, is_repeat, min_support)


def _estimate_inserts(graph: ScaffoldGraph, libraries: Sequence[Library]) -> list[Insert | None]:
    """Chains of bubbles hold whole inserts even where contigs are too short to."""
    contigs = len(graph.lengths)
    chains = chain_bubbles(find_perfect_bubbles(graph), contigs)
    projection = Projection(chains, graph, np.zeros(contigs, np.bool_))
    return [estimate_insert(projection.library(each), projection.lengths) for each in libraries]


def _in_bubbles(graph: ScaffoldGraph) -> Flags:
    is_arm = np.zeros(len(graph.lengths), np.bool_)
    is_arm[[arm >> 1 for bubble in find_perfect_bubbles(graph) for arm in bubble.arms]] = True
    return is_arm


def _find_repeats(graph: ScaffoldGraph, depths: Floats) -> Flags:
    degrees = np.array([len(graph.overlapping(node)) for node in range(2 * len(depths))], np.int64)
    is_forked = degrees.reshape(-1, 2).min(axis=1) > MAX_DEGREE
    return (depths > depth.MAX_HOMOTIG_DEPTH) | is_forked
