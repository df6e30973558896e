"""Chains as polygons, and what the closed ones cover. Lengths are in steps: see `outline.py`."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry import ragged
from ..geometry.cubics import polygon_lengths, straight
from ..geometry.curves import LINE, Curves
from ..geometry.polylines import Polyline
from ..geometry.ragged import Array

ROWS = 4  # to a step, along which the ink is looked up


def polygons(points: Array, starts: Array, closed: Array) -> Curves:
    after = ragged.neighbours(starts, closed)[1]
    curves = Curves.of(straight(points, points[after]), np.diff(starts), closed, LINE)
    return curves.keep((after != np.arange(len(after))) | (curves.counts == 1)[curves.chain])


def scaled(curves: Curves, factor: Array) -> Curves:
    return replace(curves, cubics=curves.cubics * factor[curves.chain])


def in_steps(curves: Curves) -> Polyline:
    return Polyline.of(curves, np.floor(polygon_lengths(curves.cubics)) + 1)


class Cover:
    """Where rows enter and leave each ink. The `keys` hold the ink, the row and the place on it."""

    def __init__(self, rings: Curves, ink: Array, even_odd: Array) -> None:
        line = Polyline.within(rings, np.full(len(rings), 0.01))
        points = np.insert(line.points, line.starts[1:], rings.first_points)  # a fill closes each
        self.line = line = Polyline(points, ragged.offsets(line.counts + 1), ink >= 0)
        a, b = points[ragged.windows(line.tails, 2)] * ROWS
        low, high = np.sort(np.floor([a.imag, b.imag]), axis=0)
        edge = ragged.owners(counts := (high - low).astype(np.intp))
        a, way, ink = a[edge], (b - a)[edge], ink[line.chain[line.tails[edge]]]
        row = low[edge] + 1 + ragged.ranges(0, counts)
        keys = ink * 2.0**36 + row + 1j * (a.real + (row - a.imag) * way.real / way.imag)
        order = np.argsort(keys)  # complex numbers sort by their real part first
        winding = np.cumsum(np.sign(way.imag[order]))
        inside = np.where(even_odd[ink[order]], winding % 2, winding) != 0
        changes = order[np.diff(inside, prepend=False)]
        self.keys, self.ink = keys[changes], ink[changes]

    def has(self, points: Array, ink: Array) -> Array:
        keys = ink * 2.0**36 + np.rint(ROWS * points.imag) + 1j * ROWS * points.real
        return self.keys.searchsorted(keys) & 1 == 1
