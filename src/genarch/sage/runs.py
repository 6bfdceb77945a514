"""Stretches where evidence adds up."""

from collections.abc import Iterator

import numpy as np

from genarch.sequence.arrays import Floats


def best_runs(gains: Floats, cost: float) -> Iterator[slice]:
    """The runs with the highest total gain, if each run pays `cost`."""
    start = end = 0
    total = peak = 0.0
    for index, gain in enumerate([*gains.tolist(), -np.inf]):
        total += gain
        if total > peak:
            peak, end = total, index + 1
        if total <= max(peak - cost, 0):
            if peak > cost:
                yield slice(start, end)
            start, total, peak = index + 1, 0, 0
