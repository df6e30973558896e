"""How rough a path is, which tells what in it is meant and what is wear."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...batch.curves import Curves
from ...batch.plane import bounds, norm
from ...batch.ragged import Array


class Wear(NamedTuple):
    """All arrays are (chains,), in px. The chains of one path have the same values."""

    noise: Array  # the typical distance from the shape that was meant; zero if it is clean
    tolerance: Array  # what `--tolerance=auto` stands for

    def take(self, chains: Array) -> Wear:
        return Wear(*(column[chains] for column in self))


def measure_wear(curves: Curves, path: Array) -> Wear:
    """`path` is ascending, with a number for each chain."""
    first = np.append(np.flatnonzero(np.diff(path, prepend=-1)), len(path))
    low, high = bounds(curves.cubics.T.ravel(), 4 * curves.starts[first])
    size = np.repeat(norm(high - low), np.diff(first))
    return Wear(0 * size, np.maximum(size / 200, 1e-100))
