"""Which paths run along each other for a stretch, found quickly enough to ask it of every drawing.

Two segments that lie on each other cross the lines of any grid at the same points. So one sort of
those points finds them, whether or not they have the same nodes.
"""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.cubics import point_at
from ..geometry.curves import LINE, Curves
from ..geometry.plane import cross, dot, norm
from ..geometry.ragged import Array
from .borders import CELL

# Round coordinates lie neither on the grid's lines, nor in a row across the direction of the sort.
GRID_OFFSET, SORT_ALONG = 0.381966, np.exp(0.618034j)
FINEST_GRID = 1.0  # px between its lines
POINTS_PER_SEGMENT, LEAST_POINTS = 0.5, 20_000  # for which a large drawing gets a wider grid
LOOK_AHEAD = 2  # points in the sorted order, since an unrelated one may fall between two that meet


def _grid_points(start: Array, chord: Array) -> tuple[Array, Array]:
    """Return where each line passes the grid along its longer axis, and which line that is."""
    upright = np.abs(chord.imag) * (1 - GRID_OFFSET / 10) > np.abs(chord.real)
    begin, way = (np.where(upright, z.imag, z.real) for z in (start, chord))
    allowed = LEAST_POINTS + POINTS_PER_SEGMENT * len(way)
    step = max(FINEST_GRID, np.abs(way).sum() / allowed)
    begin, way = begin / step - GRID_OFFSET, way / step
    first, last = np.floor(begin + np.minimum(way, 0)), np.floor(begin + np.maximum(way, 0))
    counts = (last - first).astype(np.intp)
    line = ragged.owners(counts)
    share = (first[line] + ragged.ranges(1, counts) - begin[line]) / way[line]
    return start[line] + chord[line] * share, line


def sharing_paths(curves: Curves, path: Array) -> Array:
    """Return the paths with a subpath that has some of its length in common with another."""
    if len(curves) < 2:
        return path[:0]
    start, chord = curves.cubics[0], curves.cubics[3] - curves.cubics[0]
    middles, bent = start + chord / 2, curves.kinds != LINE
    middles[bent] = point_at(curves.cubics[:, bent], np.array(0.5))
    passes, line = _grid_points(start, chord * ~bent)
    points, segment = np.append(middles, passes), np.append(np.arange(len(start)), line)
    along = dot(points, SORT_ALONG)
    order = np.argsort(along)
    along, found = along[order], []
    for ahead in range(1, LOOK_AHEAD + 1):
        close = np.flatnonzero(along[ahead:] - along[:-ahead] <= CELL)
        pairs = order[np.array([close, close + ahead])]
        pairs = segment[pairs[:, norm(points[pairs[0]] - points[pairs[1]]) <= CELL]]
        (one, other), lengths = chord[pairs], norm(chord[pairs])
        parallel = np.abs(cross(one, other)) <= CELL * lengths.sum(axis=0)
        chains = curves.chain[pairs[:, parallel & (lengths > 2 * CELL).all(axis=0)]]
        found.append(path[chains[:, chains[0] != chains[1]]])
    return ragged.distinct(*found)
