"""Sums over all reads for every pair of haplotypes at once, as [haplotype, haplotype] tables."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from genarch.jit import kernel
from genarch.sequence.arrays import Floats

# Reads are taken in blocks that stay in the processor's cache.
_BLOCK = 1024
_LANES = 64


def summed_minima(costs: NDArray[np.int16]) -> Floats:
    """sum over reads r of min(costs[a, r], costs[b, r])."""
    return _summed(_add_minima, costs, neutral=0)


def summed_logs(weights: NDArray[np.float32]) -> Floats:
    """sum over reads r of log(weights[a, r] + weights[b, r]). Weights must exceed 1e-19."""
    return _summed(_add_logs, weights, neutral=0.5)


def _summed(add: Callable[..., None], values: np.ndarray, neutral: float) -> Floats:
    sums = np.zeros((len(values), len(values)))
    for start in range(0, values.shape[1], _BLOCK):
        block = values[:, start : start + _BLOCK]
        add(np.pad(block, ((0, 0), (0, _BLOCK - block.shape[1])), constant_values=neutral), sums)
    return sums + np.triu(sums, 1).T


@kernel
def _add_minima(block: NDArray[np.int16], sums: Floats) -> None:
    for a in range(len(block)):
        for b in range(a, len(block)):
            total = np.int32(0)
            for read in range(_BLOCK):
                total = np.int32(total + min(block[a, read], block[b, read]))
            sums[a, b] += total


@kernel
def _add_logs(block: NDArray[np.float32], sums: Floats) -> None:
    """Multiplies 16 terms for each logarithm, which a float64 has the range for."""
    products = np.empty(_LANES)
    for a in range(len(block)):
        for b in range(a, len(block)):
            for lane in range(_LANES):
                products[lane] = 1
            for start in range(0, _BLOCK, _LANES):
                first, second = block[a, start:], block[b, start:]
                for lane in range(_LANES):
                    products[lane] *= first[lane] + second[lane]
            for lane in range(_LANES):
                sums[a, b] += np.log(products[lane])
