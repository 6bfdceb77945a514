"""The errors that measuring a map brings."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from genarch.capo.settings import Errors
from genarch.formats.maps.records import KB
from genarch.sequence.arrays import Floats


@dataclass(frozen=True)
class ErrorModel(Errors):
    """The thesis's appendix: sd(L) = C sqrt(L) in kb, and cuts that hide each other when close."""

    table: tuple[tuple[float, float], ...] = ()  # (size, sd) by ascending size; replaces C

    def deviation(self, size: ArrayLike) -> Floats:
        """Return the standard deviation of a measured size, both in base pairs."""
        sizes = np.asarray(size, dtype=np.float64)
        if not self.table:
            return np.asarray(self.sizing * np.sqrt(sizes * KB))
        known, deviations = np.array(self.table).T
        # Beyond the table's ends the square-root law carries on.
        beyond = np.sqrt(sizes / np.clip(sizes, known[0], known[-1]))
        return np.asarray(np.interp(sizes, known, deviations) * beyond)

    def unresolved(self, distance: ArrayLike) -> Floats:
        """Return the chance that a cut this far from a detected one is missed."""
        distances = np.asarray(distance, dtype=np.float64)
        if self.resolution == 0:
            return np.zeros_like(distances)
        return np.exp2(-distances / self.resolution)
