"""COMBAT's parameters, and how those left open follow from the sizes of the genomes."""

import math
from dataclasses import dataclass, replace
from typing import Annotated, Literal

from genarch.config.settings import Count, Limits, parse, plain

_MAX_CHOSEN_LETTERS = 8  # longer mers pack beside a large genome's sites only in many partitions
# How often two residues of unrelated translated DNA agree. The thesis's uniform 1/21 is too low:
# leucine, serine and arginine have six codons each.
_CHANCE_IDENTITY = 1 / 16
_CHANCE_HITS_PER_MER = 2


@dataclass(frozen=True, kw_only=True)
class Options:
    """What a user may ask of a search. The capital letters are the thesis's."""

    scheme: Literal["I", "II", "III"] = "I"
    """I groups mers by offset, II by J-interval, and III uses gapped pairs of mers."""
    k: Literal["auto"] | Annotated[int, Limits(minimum=3, maximum=10)] = "auto"
    """K, the residues in a mer, from 3 to 10 (5 in scheme III), or `auto` for the genomes'
    sizes."""
    interval: Annotated[int, Limits(minimum=30, maximum=30000, multipleOf=2)] = 300
    """J, the bases in a J-interval."""
    max_copies: Annotated[int, Limits(minimum=1, maximum=1000)] = 24
    """C. A mer with more copies in either genome is ignored."""
    min_shared: Literal["auto"] | Annotated[int, Limits(minimum=1, maximum=1000000)] = "auto"
    """T, the fewest mers that a group must share, or `auto`."""
    max_gap: Annotated[int, Limits(minimum=0, maximum=20)] = 5
    """M, the most residues between the two mers of scheme III."""
    window: Annotated[int, Limits(minimum=3, maximum=30000)] = 150
    """The most bases from one mer of a group to the next, in scheme I."""
    extend: bool = True
    """Align groups of mers into gene-sized blocks. With `false`, the groups are the matches."""
    second_pass: bool = True
    """Search the long unmatched reading frames again, with shorter mers. Needs `extend`."""
    drop_noncoding: bool = True
    """Drop short matches that are as well conserved out of frame. Needs `extend`."""
    max_evalue: Annotated[float, Limits(minimum=1e-200, maximum=1000000)] = 0.1
    """The blocks that unrelated genomes may share by chance, in each pass."""
    min_length: Annotated[int, Limits(minimum=3, maximum=1000000)] = 90
    """The fewest bases in a block."""
    one_to_one: bool = True
    """Keep only stable pairs. With `false`, a region keeps its paralogs too."""
    max_partners: Annotated[int, Limits(minimum=1, maximum=1000000)] = 16
    """The most blocks that one reading frame of the target may offer."""
    chain_distance: Annotated[int, Limits(minimum=0, maximum=1000000)] = 10
    """E, the widest gap in a chain, in steps of half a J-interval."""
    chain_size: Count = 1
    """F. Keep only chains of at least this many matches; 1 turns chaining off."""
    synteny_gap: Literal["auto"] | Annotated[int, Limits(minimum=1, maximum=1000000000)] = "auto"
    """The widest gap in a synteny block, in bases, or `auto` for the density of matches."""
    memory_mb: Annotated[int, Limits(minimum=16)] = 1000
    """Memory for the mer tables and hits. Less takes longer and gives the same results."""


@dataclass(frozen=True, kw_only=True)
class Settings(Options):
    """The options as a search reads them, with zero for `auto`. A seed breaks ties at random."""

    k: int = 0
    min_shared: int = 0
    synteny_gap: int = 0
    seed: int | None = None

    @classmethod
    def chosen(cls, options: Options, seed: int | None) -> "Settings":
        given = {key: value for key, value in plain(options).items() if value != "auto"}
        return parse(cls, given | {"seed": seed})

    @property
    def letters(self) -> int:
        """The residues in one mer."""
        return 2 * self.k if self.scheme == "III" else self.k

    @property
    def mers_per_site(self) -> int:
        """The mers that start at one codon."""
        return self.max_gap + 1 if self.scheme == "III" else 1

    @property
    def stride(self) -> int:
        """The bases from one J-interval's start to the next."""
        return self.interval // 2

    @property
    def grid(self) -> int:
        """The spacing of records that keeps each J-interval within one record."""
        return 3 if self.scheme == "I" else self.stride


def fit_to_genomes(settings: Settings, target_bases: int, query_bases: int) -> Settings:
    """Choose K and T, unless given, so that chance hits grow only in step with the genomes."""
    if not settings.k:
        mers = 2 * max(target_bases, query_bases, 1) * settings.mers_per_site
        letters = max(5, _letters_to_thin(mers / _CHANCE_HITS_PER_MER))
        letters = min(letters, _MAX_CHOSEN_LETTERS)
        settings = replace(settings, k=-(-letters // 2) if settings.scheme == "III" else letters)
    if not settings.min_shared:
        threshold = _mers_in_run(settings, settings.letters + 1)
        if not settings.extend:  # no alignment will test these matches later
            threshold = _above_chance(settings, 4.0 * max(target_bases, 1) * max(query_bases, 1))
        settings = replace(settings, min_shared=threshold)
    return settings


def _above_chance(settings: Settings, site_pairs: float) -> int:
    """Return the mers of the longest chance run, plus a Poisson tail of scattered ones."""
    variants = settings.mers_per_site**2
    in_run = _mers_in_run(settings, _letters_to_thin(site_pairs * variants))
    pairs_in_group = settings.window / 3 if settings.scheme == "I" else 2 * settings.interval**2
    mean = pairs_in_group * variants * _CHANCE_IDENTITY**settings.letters
    return max(1, in_run + round(mean + math.sqrt(2 * mean * math.log(site_pairs))))


def _mers_in_run(settings: Settings, residues: int) -> int:
    spans = range(settings.letters, settings.letters + settings.mers_per_site)
    return sum(max(0, residues - span + 1) for span in spans)


def _letters_to_thin(trials: float) -> int:
    """Return the length of a run of identical residues that so many trials give once at most."""
    return math.ceil(math.log(trials) / -math.log(_CHANCE_IDENTITY))


def threshold_bounds(bases: float, interval: int, k: int, similarity: float) -> tuple[float, float]:
    """Return section 5.5's range for T, with an error rate of one over the genome's size.

    Random J-intervals stay under the lower bound (Chebyshev), and intervals of the given
    similarity pass the upper one (Chernoff).
    """
    chance = 21.0**-k
    return interval**2 * chance + interval * math.sqrt(bases * chance), interval * similarity / 4
