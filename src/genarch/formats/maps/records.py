"""An ordered restriction map.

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
        starts = np.cumsum([0.0] + [contig.length for contig in self.contigs])
        return np.concatenate([contig.sites + starts[i] for i, contig in enumerate(self.contigs)])
