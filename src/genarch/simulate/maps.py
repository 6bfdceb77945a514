"""Restriction maps of genomes evolved along a random tree, and the noise of measuring them.

A branch's length is its substitutions per base. Short indels, insertions of new sequence,
deletions and inversions arrive at fixed ratios to the substitutions.

Noise comes in the order of a real experiment: the enzyme misses some sites, the molecule breaks or
glows where there is none, cuts too close together are seen as one, and each fragment is sized with
an error. The last two follow the appendix of the CAPO thesis.
"""

import zlib
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from genarch.capo.digestion import digest
from genarch.capo.error_model import ErrorModel
from genarch.formats.maps.records import Contig, RestrictionMap
from genarch.formats.tree import Tree
from genarch.sequence.dna import Codes, decode, reverse_complement_codes
from genarch.simulate.settings import MapNoise

MEGABASE = 1e6
# Each kind of event: how many per substitution, and the mean size in bases.
SHORT_INDELS = (0.02, 3)
LONG_INDELS = (5e-4, 5_000)
INVERSIONS = (3e-5, 100_000)


def add_noise(original: RestrictionMap, noise: MapNoise, seed: int) -> RestrictionMap:
    """Measure a map. The draws depend on the seed and the map's name, not on other maps."""
    rng = np.random.default_rng([seed, zlib.crc32(original.name.encode())])
    contigs = tuple(_measure(contig, noise, rng) for contig in original.contigs)
    return replace(original, contigs=contigs, measured=True)


def _measure(contig: Contig, noise: MapNoise, rng: np.random.Generator) -> Contig:
    errors = ErrorModel(noise.sizing, noise.resolution)
    true_cuts = contig.sites[rng.random(len(contig.sites)) >= noise.missed_cuts]
    false_count = rng.poisson(noise.false_cuts * contig.length / MEGABASE)
    cuts = np.union1d(true_cuts, rng.uniform(0, contig.length, false_count))
    seen: list[float] = []
    for cut, draw in zip(cuts, rng.random(len(cuts)), strict=True):
        if not seen or draw >= errors.unresolved(cut - seen[-1]):  # the last one seen may hide it
            seen.append(cut)
    circular = contig.circular and len(seen) > 0
    if circular:
        sizes = np.diff(seen, append=seen[0] + contig.length)
    else:
        sizes = np.diff(seen, prepend=0.0, append=contig.length)
    measured = rng.normal(sizes, errors.deviation(sizes))
    return Contig.from_fragments(np.maximum(measured, 1.0), circular)


def random_tree(leaves: int, shortest: float, longest: float, rng: np.random.Generator) -> Tree:
    """Join random pairs, with branch lengths drawn evenly from a range."""
    roots, parents = list(range(leaves)), [0] * (2 * leaves - 2)
    for parent in range(leaves, 2 * leaves - 1):
        for _ in range(2):
            parents[roots.pop(rng.integers(len(roots)))] = parent
        roots.append(parent)
    names = tuple(f"strain{leaf + 1:0{len(str(leaves))}}" for leaf in range(leaves))
    return Tree(names, tuple(parents), tuple(rng.uniform(shortest, longest, len(parents)).tolist()))


def evolved_maps(
    ancestor: Codes, tree: Tree, motifs: frozenset[str], rng: np.random.Generator
) -> list[RestrictionMap]:
    """Return the digest of each leaf's genome, taken as a circle."""
    maps, children, waiting = [], tree.children(), [(tree.root, ancestor)]
    while waiting:
        node, genome = waiting.pop()
        if not children[node]:
            contig = digest(decode(genome), motifs, circular=True)
            maps.append(RestrictionMap(tree.names[node], (contig,), motifs, measured=False))
        waiting += [(child, _descend(genome, tree.lengths[child], rng)) for child in children[node]]
    return maps


def _descend(parent: Codes, branch: float, rng: np.random.Generator) -> Codes:
    genome, substitutions = parent.copy(), branch * len(parent)
    hit = rng.integers(len(genome), size=rng.poisson(substitutions))
    genome[hit] = (genome[hit] + rng.integers(1, 4, len(hit))) % 4
    for start, size in _events(INVERSIONS, substitutions, len(genome), rng):
        genome[start : start + size] = reverse_complement_codes(genome[start : start + size])
    for kind in (SHORT_INDELS, LONG_INDELS):
        pieces, copied = [], 0
        for start, size in _events(kind, substitutions, len(genome), rng):
            pieces.append(genome[copied:start])
            inserted = rng.random() < 0.5
            if inserted:
                pieces.append(rng.integers(4, size=size, dtype=np.uint8))
            copied = max(copied, start if inserted else start + size)
        genome = np.concatenate([*pieces, genome[copied:]])
    return genome


def _events(
    kind: tuple[float, int], substitutions: float, length: int, rng: np.random.Generator
) -> Iterator[tuple[int, int]]:
    """Return the starts, in ascending order, and the sizes of one kind of event."""
    rate, mean_size = kind
    starts = np.sort(rng.integers(length, size=rng.poisson(rate * substitutions)))
    return zip(starts.tolist(), rng.geometric(1 / mean_size, len(starts)).tolist(), strict=True)
