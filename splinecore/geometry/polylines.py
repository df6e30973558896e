"""Curves as polylines that follow them to a stated distance."""

from __future__ import annotations

import numpy as np

from . import ragged
from .curves import LINE, Curves
from .plane import norm
from .ragged import Array


def point_at(cubics: Array, t: Array) -> Array:
    """Evaluate (4, ...) control points. Exact at t = 0, and along a constant coordinate."""
    p0, p1, p2, p3 = cubics
    a, b, c = p1 - p0, p2 - p0, p3 - p0
    return p0 + t * (3 * a + t * (3 * (b - 2 * a) + t * (c + 3 * (a - b))))


def edge_counts(curves: Curves, flatness: Array) -> Array:
    """Return how many equal steps keep each segment within its chain's `flatness` of the chords.

    A chord strays by at most step² × max|B″|/8, and |B″| is at most 6 second differences.
    The counts are floats, as a tiny flatness can ask for more than an integer holds.
    """
    counts = np.ones(len(curves.kinds))
    bent = np.flatnonzero(curves.kinds != LINE)
    second = norm(np.diff(curves.cubics[:, bent], 2, axis=0)).max(axis=0)
    counts[bent] = np.maximum(1, np.ceil(np.sqrt(0.75 * second / flatness[curves.chain[bent]])))
    return counts


def flatten(curves: Curves, counts: Array) -> tuple[Array, Array, Array]:
    """Return the vertices, each chain's `starts` among them, and each segment's first vertex.

    Every chain ends on its last point, so a closed one repeats its first.
    """
    counts = counts.astype(np.intp)
    firsts = ragged.offsets(counts)
    points = np.repeat(curves.cubics[0], counts)
    if len(points) > len(counts):
        step = ragged.ranges(0, counts)
        inner = np.flatnonzero(step)
        segment = ragged.owners(counts - 1)
        points[inner] = point_at(curves.cubics.take(segment, axis=1), step[inner] / counts[segment])
    ends = firsts[curves.starts]
    points = np.insert(points, ends[1:], curves.last_points)
    return points, ends + np.arange(len(ends)), firsts[:-1] + curves.chain
