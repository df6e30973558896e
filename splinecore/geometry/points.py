"""Which loose points are the same one."""

from __future__ import annotations

import numpy as np

from .plane import from_xy
from .ragged import Array


def labels(points: Array, cell_size: float) -> Array:
    """Number the points, alike where they are within a third of a cell.

    No such pair straddles all three grids.
    """
    label = np.arange(len(points))
    for shift in (0.1, 0.1 + 1 / 3, 0.1 + 2 / 3):
        x, y = (np.floor(v / cell_size + shift) for v in (points.real, points.imag))
        cell = np.unique(from_xy(x, y), return_inverse=True)[1]
        least = np.full(len(points), len(points))
        np.minimum.at(least, cell, label)
        label = least[cell]
    return label
