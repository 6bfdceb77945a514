"""An ordered restriction map, and the errors that measuring one brings.

A map is one or more contigs, each a length and the positions of its sites, in base pairs. A
fragment runs from one site to the next. The pieces at the ends of a linear contig stop where the
molecule broke, not at a site, so comparisons leave them out.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

KB = 1000.0


@dataclass(frozen=True, eq=False)
class Contig:
    sites: NDArray[np.float64]
    length: float
    circular: bool = False

    @classmethod
    def from_fragments(cls, sizes: ArrayLike, circular: bool = False) -> "Contig":
        """Lay fragments end to end. A circle also has a site where its ends meet."""
        ends = np.cumsum(sizes, dtype=np.float64)
        return cls.from_sites(ends if circular else ends[:-1], float(ends[-1]), circular)

    @classmethod
    def from_sites(cls, sites: ArrayLike, length: float, circular: bool = False) -> "Contig":
        """Sort the sites, to a tenth of a base, and count those at one position once."""
        positions, length = np.round(np.asarray(sites, dtype=np.float64), 1), round(length, 1)
        return cls(np.unique(positions % length if circular else positions), length, circular)

    def unrolled(self, overlap: int) -> NDArray[np.float64]:
        """Return the sites, followed on a circle by up to `overlap` of them a second time."""
        if not self.circular:
            return self.sites
        return np.append(self.sites, self.sites[:overlap] + self.length)


@dataclass(frozen=True, eq=False)
class RestrictionMap:
    name: str
    contigs: tuple[Contig, ...]
    motifs: frozenset[str] = frozenset()  # empty if the enzyme is not known
    measured: bool = True

    @property
    def site_count(self) -> int:
        return sum(len(contig.sites) for contig in self.contigs)

    @property
    def length(self) -> float:
        return sum(contig.length for contig in self.contigs)

    def positions(self) -> NDArray[np.float64]:
        """Return every site's position with the contigs laid end to end."""
        starts = np.cumsum([0.0] + [contig.length for contig in self.contigs[:-1]])
        return np.concatenate(
            [contig.sites + start for contig, start in zip(self.contigs, starts, strict=True)]
        )


@dataclass(frozen=True)
class ErrorModel:
    """The thesis's appendix: sd(L) = C sqrt(L) in kb, and cuts that hide each other when close."""

    sizing: float = 0.1  # C
    resolution: float = 1000.0  # m: half of the cuts this near to another are missed
    table: tuple[tuple[float, float], ...] = ()  # (size, sd) by ascending size; replaces C

    def deviation(self, size: ArrayLike) -> NDArray[np.float64]:
        """Return the standard deviation of a measured size, both in base pairs."""
        sizes = np.asarray(size, dtype=np.float64)
        if not self.table:
            return np.asarray(self.sizing * np.sqrt(sizes * KB))
        known, deviations = np.array(self.table).T
        # Beyond the table's ends the square-root law carries on.
        beyond = np.sqrt(sizes / np.clip(sizes, known[0], known[-1]))
        return np.asarray(np.interp(sizes, known, deviations) * beyond)

    def unresolved(self, distance: ArrayLike) -> NDArray[np.float64]:
        """Return the chance that a cut this far from a detected one is missed."""
        distances = np.asarray(distance, dtype=np.float64)
        if self.resolution == 0:
            return np.zeros_like(distances)
        return np.exp2(-distances / self.resolution)
