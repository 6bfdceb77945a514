"""Libraries of placed read pairs, and their insert sizes.

The mates of a paired-end library face each other (`fr`); those of a mate-pair library face
apart (`rf`), and are turned round so that everything later sees `fr`.
"""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from genarch.scaffold.placement import Hits
from genarch.sequence.arrays import Ints, equal_pairs

Orientation = Literal["fr", "rf"]

MIN_PAIRS = 20
DEFAULT_SD_SHARE = 0.1
MIN_SD = 10.0
MAD_TO_SD = 1.4826


@dataclass(frozen=True)
class Library:
    """What is None gets estimated."""

    hits: Hits
    pairs: int
    rank: int = 1
    insert_size: float | None = None
    insert_sd: float | None = None
    orientation: Orientation | None = None


@dataclass(frozen=True)
class Insert:
    mean: float
    sd: float
    orientation: Orientation
    measured: float | None = None  # the mean that the pairs show, whatever was stated
    pairs: int = 0  # how many showed it

    @property
    def reach(self) -> float:
        return self.mean + 4 * self.sd


def mates(library: Library, orientation: Orientation, lengths: Ints) -> tuple[Hits, Hits]:
    """Each combination of a hit and a hit of its mate, facing each other."""
    first, second = (library.hits[library.hits.read & 1 == mate] for mate in (0, 1))
    in_first, in_second = equal_pairs(first.read >> 1, second.read >> 1)
    first, second = first[in_first], second[in_second]
    if orientation == "rf":
        return first.reversed(lengths), second.reversed(lengths)
    return first, second


def estimate_insert(library: Library, lengths: Ints) -> Insert | None:
    """Fill in what the library leaves unstated, from the pairs that lie within one sequence."""
    hits = library.hits
    is_inside = (hits.start >= 0) & (hits.start + hits.length <= lengths[hits.node >> 1])
    first, second = mates(replace(library, hits=hits[is_inside]), "fr", lengths)
    within = first.node == second.node ^ 1
    first, second = first[within], second[within]
    inward = lengths[first.node >> 1] - first.start - second.start
    outward = first.length + second.length - inward
    faces_in = inward >= np.minimum(first.length, second.length) / 2
    sizes: dict[Orientation, Ints] = {"fr": inward[faces_in], "rf": outward[~faces_in]}
    weights = {way: _sampling_weights(sizes[way], lengths) for way in sizes}

    # Mate-pair libraries hold short inward pairs too, so a minority of outward ones decides.
    is_mate_pair = len(sizes["rf"]) >= MIN_PAIRS and weights["rf"].sum() > weights["fr"].sum() / 2
    orientation = library.orientation or ("rf" if is_mate_pair else "fr")
    mean, sd, centre = library.insert_size, library.insert_sd, None
    if len(sizes[orientation]) >= MIN_PAIRS:
        centre, spread = _robust_moments(sizes[orientation], weights[orientation])
        if mean is None or abs(centre - mean) < 3 * spread:
            mean, sd = mean or centre, sd or spread
    if mean is None:
        return None
    sd = max(sd or DEFAULT_SD_SHARE * mean, MIN_SD)
    return Insert(mean, sd, orientation, centre, len(sizes[orientation]))


def _sampling_weights(sizes: Ints, lengths: Ints) -> np.ndarray:
    """A long insert fits in fewer places, so each one seen stands for more."""
    ascending = np.sort(lengths)
    shorter = np.minimum(np.searchsorted(ascending, sizes), len(lengths) - 1)
    bases_left = np.cumsum(ascending[::-1])[::-1][shorter]
    weights = 1 / np.maximum(bases_left - (len(lengths) - shorter) * (sizes - 1), 100)
    # The cap keeps a few chimeric pairs in the longest sequence from taking over.
    return np.minimum(weights, 5 * np.median(weights)) if len(sizes) else weights


def _robust_moments(sizes: Ints, weights: np.ndarray) -> tuple[float, float]:
    median = np.quantile(sizes, 0.5, weights=weights, method="inverted_cdf")
    deviations = abs(sizes - median)
    spread = MAD_TO_SD * np.quantile(deviations, 0.5, weights=weights, method="inverted_cdf")
    near = deviations <= 4 * spread
    mean = np.average(sizes[near], weights=weights[near])
    return float(mean), float(np.average((sizes[near] - mean) ** 2, weights=weights[near]) ** 0.5)
