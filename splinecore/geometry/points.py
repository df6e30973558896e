"""Loose points among curves: which are the same one, and where a segment passes them."""

from __future__ import annotations

import numpy as np

from . import ragged
from .curves import ARC_PART, CURVE, Curves
from .places import between, part_of
from .plane import TINY, dot, from_xy, norm
from .polylines import point_at
from .ragged import Array

_SAMPLES = 17
_REFINEMENTS = 6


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


def nearest_parameter(cubics: Array, points: Array) -> Array:
    """Return where each of (4, m) cubics comes nearest to its point."""
    steps = np.linspace(0, 1, _SAMPLES)
    t = steps[norm(point_at(cubics[:, None], steps[:, None]) - points).argmin(axis=0)]
    a, b, c = 3 * np.diff(cubics, axis=0)
    for _ in range(_REFINEMENTS):
        speed = a + t * (2 * (b - a) + t * (a - 2 * b + c))
        step = dot(points - point_at(cubics, t), speed) / (dot(speed, speed) + TINY)
        t = np.clip(t + np.clip(step, -steps[1], steps[1]), 0, 1)
    return t


def with_nodes(curves: Curves, segment: Array, t: Array) -> tuple[Curves, Array]:
    """Split the segments at these parameters, both ascending. Also return the parts after them."""
    split, extra = np.unique(segment, return_counts=True)
    starts, whole = ragged.offsets(extra + 1), np.repeat(split, extra + 1)
    begin, end = (
        np.insert(t, starts[:-1] - np.arange(len(split)), 0),
        np.insert(t, np.cumsum(extra), 1),
    )
    kinds = curves.kinds[whole]
    kinds[(begin > 0) & (kinds == ARC_PART)] = CURVE
    places = (
        None if curves.places is None else between(curves.places[:, whole], np.stack([begin, end]))
    )
    cubics = part_of(curves.cubics.take(whole, axis=1), begin, end)
    parts = Curves(cubics, kinds, starts, np.zeros(len(split), bool), places).welded()
    return curves.spliced(split, parts), segment + 1 + np.arange(len(segment))
