"""Genomes evolved along a random tree whose splits are known.

A branch's length is its substitutions per base. Short indels, insertions of new sequence,
deletions and inversions arrive at fixed ratios to the substitutions.
"""

from collections.abc import Iterator

import numpy as np

from genarch.capo.digestion import digest
from genarch.formats.maps.records import RestrictionMap
from genarch.formats.tree import Tree
from genarch.sequence.dna import Codes, decode, reverse_complement_codes

# Each kind of event: how many per substitution, and the mean size in bases.
SHORT_INDELS = (0.02, 3)
LONG_INDELS = (5e-4, 5_000)
INVERSIONS = (3e-5, 100_000)


def random_tree(leaves: int, shortest: float, longest: float, rng: np.random.Generator) -> Tree:
    """Join random pairs, with branch lengths drawn evenly from a range."""
    roots, parents = list(range(leaves)), [0] * (2 * leaves - 2)
    for parent in range(leaves, 2 * leaves - 1):
        for _ in range(2):
            parents[roots.pop(rng.integers(len(roots)))] = parent
        roots.append(parent)
    names = tuple(f"strain{leaf + 1:0{len(str(leaves))}}" for leaf in range(leaves))
    return Tree(names, tuple(parents), tuple(rng.uniform(shortest, longest, len(parents)).tolist()))


def evolve(ancestor: Codes, tree: Tree, rng: np.random.Generator) -> Iterator[tuple[str, Codes]]:
    """Yield each leaf's name and genome."""
    children, waiting = tree.children(), [(tree.root, ancestor)]
    while waiting:
        node, genome = waiting.pop()
        if not children[node]:
            yield tree.names[node], genome
        waiting += [(child, _descend(genome, tree.lengths[child], rng)) for child in children[node]]


def evolved_maps(
    ancestor: Codes, tree: Tree, motifs: frozenset[str], rng: np.random.Generator
) -> list[RestrictionMap]:
    """Return the digest of each leaf's genome, taken as a circle."""
    return [
        RestrictionMap(name, (digest(decode(genome), motifs, circular=True),), motifs, False)
        for name, genome in evolve(ancestor, tree, rng)
    ]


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
