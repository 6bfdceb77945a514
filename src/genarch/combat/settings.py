"""COMBAT's parameters, and how those left open follow from the sizes of the genomes."""

import math
from dataclasses import dataclass, replace
from typing import Literal

_MAX_CHOSEN_LETTERS = 8  # longer mers pack beside a large genome's sites only in many partitions
# How often two residues of unrelated translated DNA agree. The thesis's uniform 1/21 is too low:
# leucine, serine and arginine have six codons each.
_CHANCE_IDENTITY = 1 / 16
_CHANCE_HITS_PER_MER = 2


@dataclass(frozen=True)
class Settings:
    """What a search does; the thesis's letters are in the comments. Zero leaves K or T open."""

    scheme: Literal["I", "II", "III"] = "I"
    k: int = 0  # K
    interval: int = 300  # J, in bases
    max_copies: int = 24  # C
    min_shared: int = 0  # T
    max_gap: int = 5  # M, in residues
    window: int = 150
    extend: bool = True
    second_pass: bool = True
    drop_noncoding: bool = True
    max_evalue: float = 0.1
    min_length: int = 90
    one_to_one: bool = True
    max_partners: int = 16
    chain_distance: int = 10  # E, in J-intervals
    chain_size: int = 1  # F
    synteny_gap: int = 0
    seed: int | None = None
    memory_mb: int = 1000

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
