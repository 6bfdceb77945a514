"""Measurement noise for restriction maps.

In the order of a real experiment: the enzyme misses some sites, the molecule breaks or glows
where there is none, cuts too close together are seen as one, and each fragment is sized with an
error. The last two follow the appendix of the CAPO thesis.
"""

import zlib
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from genarch.capo.error_model import ErrorModel
from genarch.formats.maps.records import Contig, RestrictionMap
from genarch.simulate.map_noise import MapNoise

MEGABASE = 1e6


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
    seen = _resolve(cuts, errors, rng)
    circular = contig.circular and len(seen) > 0
    if circular:
        sizes = np.diff(seen, append=seen[0] + contig.length)
    else:
        sizes = np.diff(seen, prepend=0.0, append=contig.length)
    measured = rng.normal(sizes, errors.deviation(sizes))
    return Contig.from_fragments(np.maximum(measured, 1.0), circular)


def _resolve(
    cuts: NDArray[np.float64], errors: ErrorModel, rng: np.random.Generator
) -> NDArray[np.float64]:
    """Drop each cut with the chance that the last detected one hides it."""
    seen: list[float] = []
    for cut, draw in zip(cuts, rng.random(len(cuts)), strict=True):
        if not seen or draw >= errors.unresolved(cut - seen[-1]):
            seen.append(cut)
    return np.array(seen, dtype=np.float64)
