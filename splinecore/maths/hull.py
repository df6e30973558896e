"""The convex hull, by Andrew's monotone chain, in n log n."""

from __future__ import annotations

import numpy as np

from ..geometry.ragged import Array
from .inputs import ArrayLike, as_points


def _chain(points: list[complex]) -> list[complex]:
    chain: list[complex] = []
    for point in points:
        while (
            len(chain) > 1 and ((chain[-1] - chain[-2]).conjugate() * (point - chain[-2])).imag <= 0
        ):
            chain.pop()
        chain.append(point)
    return chain[:-1]


def hull_of(points: Array) -> Array:
    """The same, for complex points."""
    ordered = np.unique(points).tolist()
    return np.array(_chain(ordered) + _chain(ordered[::-1]) or ordered, complex)


def convex_hull(points: ArrayLike) -> Array:
    """Return the hull's corners as (n, 2), from the lowest x, turning from x towards y."""
    x, y = as_points(points).T
    corners = hull_of(x + 1j * y)
    return np.column_stack([corners.real, corners.imag])
