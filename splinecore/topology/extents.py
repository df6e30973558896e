"""How far a shape reaches: the specks that tracing leaves, and the convex hull of each path."""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.curves import ARC_PART, LINE, Curves
from ..geometry.plane import bounds, dot
from ..geometry.polylines import Polyline
from ..geometry.ragged import Array
from ..maths.inputs import ArrayLike, as_points

_DIRECTIONS = np.exp(1j * np.pi * np.arange(16) / 16)  # enough to find a width to within 0.5%
_FLATNESS = 2e-3  # the flattening error, as a share of a chain's size or the speck size if larger


def _widths(curves: Curves, size: float) -> Array:
    flatness = _FLATNESS * np.maximum(curves.sizes(), size)
    line, widths = Polyline.within(curves, flatness), np.zeros(len(curves))
    for direction in _DIRECTIONS:
        along, firsts = dot(line.points, direction), line.starts[:-1]
        spread = np.maximum.reduceat(along, firsts) - np.minimum.reduceat(along, firsts)
        widths = np.maximum(widths, spread)
    return widths


def find_specks(curves: Curves, active: Array, size: float) -> Array:
    """Mark the chains, active all along, that are under `size` across in every direction."""
    low, high = bounds(curves.cubics[3], curves.starts)
    small = np.maximum((high - low).real, (high - low).imag) < size
    small &= ~curves.have(~active)
    if small.any():
        small[small] = _widths(curves.take(np.flatnonzero(small)), size) < size
    return small


def _chain(points: list[complex]) -> list[complex]:
    chain: list[complex] = []
    for point in points:
        while (
            len(chain) > 1 and ((chain[-1] - chain[-2]).conjugate() * (point - chain[-2])).imag <= 0
        ):
            chain.pop()
        chain.append(point)
    return chain[:-1]


def _hull_of(points: Array) -> Array:
    """Return the corners of the convex hull, by Andrew's monotone chain, in n log n."""
    ordered = ragged.distinct(points).tolist()
    return np.array(_chain(ordered) + _chain(ordered[::-1]) or ordered, complex)


def convex_hull(points: ArrayLike) -> Array:
    """Return the hull's corners as (n, 2), from the lowest x, turning from x towards y."""
    x, y = as_points(points).T
    corners = _hull_of(x + 1j * y)
    return np.column_stack([corners.real, corners.imag])


def hulls(curves: Curves, path: Array) -> tuple[Array, Curves]:
    """Return the paths whose nodes have a hull with some area, and those hulls."""
    is_node = curves.kinds != ARC_PART
    points = np.append(curves.cubics[0, is_node], curves.last_points)
    owner = np.append(path[curves.chain[is_node]], path)
    order = np.argsort(owner, kind="stable")
    paths, firsts = np.unique(owner[order], return_index=True)
    rings = [_hull_of(nodes) for nodes in np.split(points[order], firsts[1:])]
    sizes = np.array([len(ring) for ring in rings])
    solid = sizes >= 3
    start = np.concatenate(rings)[np.repeat(solid, sizes)]
    polygons = Curves.of(np.tile(start, (4, 1)), sizes[solid], np.ones(solid.sum(), bool), LINE)
    return paths[solid], polygons.welded().straightened()
