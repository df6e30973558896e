"""Lines that lie on other lines, which joining counts once."""

import numpy as np

from ..geometry import ragged
from ..geometry.capsules import Budget, neighbours
from ..geometry.curves import LINE, Curves
from ..geometry.plane import cross, norm, segment_distance
from ..geometry.ragged import Array
from .paths import Paths

PARALLEL = 0.05  # of its length: how far a short line may be from the one that it lies on
SLIVER = 1e-3  # of its size squared: a ring with less area only goes there and back


def _encloses(curves: Curves, distance: float) -> Array:
    polygon = curves.cubics - curves.first_points[curves.chain]
    area = np.add.reduceat(cross(polygon[:-1], polygon[1:]).sum(axis=0), curves.starts[:-1]) / 2
    is_ring = norm(curves.last_points - curves.first_points) <= distance
    return is_ring & (np.abs(area) > SLIVER * curves.sizes() ** 2)


def _lies_on(curves: Curves, one: Array, other: Array, reach: Array) -> Array:
    a, b = curves.cubics.take(one, axis=1), curves.cubics.take(other, axis=1)
    away = segment_distance(a[::3] - b[0], b[3] - b[0]).max(axis=0)
    bent = np.flatnonzero((curves.kinds[one] != LINE) | (curves.kinds[other] != LINE))
    a, b = a[:, bent], b[:, bent]
    away[bent] = np.minimum(norm(a - b).max(axis=0), norm(a - b[::-1]).max(axis=0))
    return away < reach[one]


def find_doubles(paths: Paths, group: Array, free: Array, distance: float, budget: Budget) -> Array:
    """Return (2, m): segments to drop, and the segment of their group that each lies on.

    Only `free` segments at the ends of a chain go, so none falls apart, and no area opens.
    """
    curves = paths.curves
    free = free & ~_encloses(curves, distance)[curves.chain]
    reach = np.minimum(distance, PARALLEL * norm(np.diff(curves.cubics, axis=0)).sum(axis=0))
    # Of two equals, the one stays that has to, or that is in the longer chain, or comes first.
    rank = np.argsort(np.lexsort((-curves.counts[curves.chain], free)))
    found = [np.zeros((2, 0), np.intp)]
    for pairs in neighbours(curves, group, distance, budget):
        one, other = pairs = pairs[:, free[pairs[0]] & paths.may_join(*curves.chain[pairs])]
        one, other = pairs = pairs[:, _lies_on(curves, one, other, reach)]
        found.append(pairs[:, (rank[other] < rank[one]) | ~_lies_on(curves, other, one, reach)])
    pairs = np.concatenate(found, axis=1)
    pairs = pairs[:, ~np.isin(pairs[1], pairs[0])]
    stays = np.append(0, np.cumsum(np.bincount(pairs[0], minlength=len(free)) == 0))
    first, last = curves.starts[ragged.windows(curves.chain[pairs[0]], 2)]
    return pairs[:, (stays[pairs[0]] == stays[first]) | (stays[pairs[0]] == stays[last])]
