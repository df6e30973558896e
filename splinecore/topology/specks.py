"""Remove the dust that tracing leaves."""

import numpy as np

from ..geometry import ragged
from ..geometry.curves import Curves
from ..geometry.plane import bounds, dot
from ..geometry.polylines import edge_counts, flatten
from ..geometry.ragged import Array

_DIRECTIONS = np.exp(1j * np.pi * np.arange(16) / 16)  # which miss a width by under 0.5%
_FLATNESS = 2e-3  # of a chain's size, or of the size asked for if that is more


def _widths(curves: Curves, size: float) -> Array:
    flatness = _FLATNESS * np.maximum(curves.sizes(), size)
    points, starts, _ = flatten(curves, edge_counts(curves, flatness))
    widths = np.zeros(len(curves))
    for direction in _DIRECTIONS:
        along = dot(points, direction)
        spread = np.maximum.reduceat(along, starts[:-1]) - np.minimum.reduceat(along, starts[:-1])
        widths = np.maximum(widths, spread)
    return widths


def find_specks(curves: Curves, active: Array, size: float) -> Array:
    """Mark the chains, active all along, that are under `size` across in every direction."""
    low, high = bounds(curves.cubics[3], curves.starts)
    small = np.maximum((high - low).real, (high - low).imag) < size
    small &= ragged.count_true(~active, curves.starts) == 0
    if small.any():
        small[small] = _widths(curves.take(np.flatnonzero(small)), size) < size
    return small
