"""How maps are compared and clustered."""

from dataclasses import dataclass
from typing import Annotated, Literal

from genarch.config.settings import Limits

Linkage = Literal["nj", "upgma"]
Merge = Literal["single", "multi"]


@dataclass(frozen=True)
class Errors:
    sizing: Annotated[float, Limits(minimum=0.0001, maximum=10)] = 0.1
    """C in sd = C * sqrt(size), with both in kb."""
    resolution: Annotated[float, Limits(minimum=0, maximum=100000)] = 1000
    """The distance in bp at which half of neighbouring cuts are missed."""


@dataclass(frozen=True)
class Mers:
    """Settings for `similarity: mers`."""

    k: Annotated[int, Limits(minimum=1, maximum=20)] = 3
    """Fragments in a mer."""
    rho: Annotated[float, Limits(minimum=0.01, maximum=1)] = 0.8
    """The least overlap of two fragments' error intervals, as a share of their union."""


@dataclass(frozen=True)
class Soma:
    """Settings for `similarity: opgen`."""

    deviations: Annotated[float, Limits(minimum=0.01)] = 2
    """The error budget, in standard deviations."""
    min_score: Annotated[float, Limits(minimum=0.01)] = 3
    """The score that a local alignment must exceed. An exact fragment scores 1."""


@dataclass(frozen=True)
class Method:
    similarity: Literal["sites", "mers", "opgen"] = "sites"
    """`sites` counts the sites shared within alignments, `mers` is the thesis's count of fragment
    mers, and `opgen` is the share of length that SOMA aligns."""
    tree: Linkage = "nj"
    """Neighbour joining or UPGMA."""
    merge: Merge = "single"
    """Join the best pair in each round, or every disjoint stable pair."""
    replicates: Annotated[int, Limits(minimum=0, maximum=10000)] = 100
    """Resamplings for the support values; 0 for none."""
    mers: Mers = Mers()
    soma: Soma = Soma()
