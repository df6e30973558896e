"""Which edges go on into each other at a junction, as one line or circle does.

Edge i has the ends 2i, its start, and 2i + 1.
"""

import numpy as np

from ...geometry import ragged
from ...geometry.curves import Curves
from ...geometry.plane import TINY, cross, dot, norm
from ...geometry.polylines import edge_counts, flatten
from ...geometry.ragged import Array

PROBES = 4  # along each of the two
KINK = 1 / 16  # of the length probed: what a turn of 28° leaves between itself and a circle
CROWD = 8  # ends; nothing is looked for at a junction of more


def _probes(edges: Curves, tolerance: Array, reach: float) -> Array:
    """Return (PROBES, ends) points at even steps from each end, relative to it."""
    flatness = np.minimum(tolerance, edges.sizes() + TINY) / 20
    points, starts, _ = flatten(edges, np.minimum(edge_counts(edges, flatness), 64))
    steps = norm(np.diff(points))
    steps[starts[1:-1] - 1] = 0
    arc = np.append(0, np.cumsum(steps))
    ends = np.column_stack([starts[:-1], starts[1:] - 1])
    length = np.diff(arc[ends]) / np.where(edges.first_points == edges.last_points, 3, 1)[:, None]
    way = (np.minimum(length, reach * tolerance[:, None]) * [1, -1]).ravel()
    shares = np.linspace(0, 1 - 1e-6, PROBES + 1)[1:, None]
    return np.interp(arc[ends.ravel()] + shares * way, arc, points) - points[ends.ravel()]


def _misfit(one: Array, other: Array) -> Array:
    """Return how far the probes lie from the circle through the junction and the last two."""
    a, b, points = one[-1], other[-1], np.concatenate([one, other])
    normal = dot(a, a) * b - dot(b, b) * a
    away = np.abs(cross(points, normal) - cross(a, b) * dot(points, points)) / (norm(normal) + TINY)
    return np.where(dot(one[0], other[0]) < 0, away.max(axis=0), np.inf)


def partners(edges: Curves, junctions: Array, tolerance: Array, reach: float) -> Array:
    """Return the end that each goes on into, or −1. Each is followed for `reach` tolerances."""
    junction, partner = junctions.T.ravel(), np.full(junctions.size, -1)
    ends = np.argsort(junction, kind="stable")[(junction < 0).sum() :]
    if not len(ends):
        return partner
    last = junction[ends].searchsorted(junction[ends], "right")
    later = (last - 1 - np.arange(len(ends))) * (
        np.bincount(junction[ends])[junction[ends]] <= CROWD
    )
    pairs = np.stack([ends.repeat(later), ends[ragged.ranges(np.arange(len(ends)) + 1, later)]])
    probes = _probes(edges, tolerance, reach)
    allowed = np.minimum(tolerance.repeat(2), KINK * norm(probes[-1]))[pairs].min(axis=0)
    misfit = _misfit(probes[:, pairs[0]], probes[:, pairs[1]]) / (allowed + TINY)
    pairs = pairs[:, np.argsort(misfit, kind="stable")[: (misfit < 1).sum()]]
    for _ in range(CROWD // 2):  # the best that is left at each junction
        pairs = pairs[:, (partner[pairs] < 0).all(axis=0)]
        best = pairs[:, np.unique(junction[pairs[0]], return_index=True)[1]]
        partner[best] = best[::-1]
    return partner
