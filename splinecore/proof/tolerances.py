"""How much of the tolerance a shape gets, how it is read at that scale, and the work allowed."""

from __future__ import annotations

import numpy as np

from ..geometry.curves import Curves
from ..geometry.plane import TINY, cross, norm
from ..geometry.ragged import Array

FLATNESS = 0.02  # the share of the tolerance spent on turning curves into polylines
ROUNDING = 0.006  # the share of the tolerance left for reading arcs and for the digits written
SMALL_SHAPE = 8  # the tolerance is at most a shape's size over this, so that specks keep a shape
THIN_SHAPE = 3  # and a closed shape's area per perimeter over this, so that slivers keep an area
DESIGNED_SHAPE = 1 / 150  # of its size: a shape that has no noise to lose would only be deformed
NO_AREA = 1e-4  # of its perimeter: a narrower ring goes there and back, or is a figure of eight
FILLED_AREA = 0.01  # of its length squared: an open line that is filled shows as a shape from here
COARSEST = 0.4  # of its size, for any shape, when a limit on nodes presses

# How the input is read. Lengths are in tolerances.
NOISE = 3.5  # noise within the tolerance makes no edge as long as this
LONG = 36.0  # an edge of this length is a feature of its own,
NOTABLE = 1 / 9  # as is one of this share of its shape's size
ALIKE = 3.0  # neighbouring chords of one curve differ by less, in length and in turn
FOLD = np.radians(150)  # so sharp a turn leaves no room for a curve
CHORD_BULGE = 2.0  # a curve can pass a tolerance inside the vertices, and one outside the chords
ROUGH_BULGE = CHORD_BULGE + 1  # and jitter may have added one more

MOST_VERTICES = 2_000_000  # that flattening may add to one subpath
LARGEST_SHAPE = 1e9  # in tolerances
TOO_FINE = "the tolerance is too small for a path of its size"
VERTICES_AT_ONCE = 1 << 18

TIP = 4.0  # tolerances that the tip of a restored corner may reach out


def own_tolerances(curves: Curves, tolerance: Array) -> Array:
    """Return the tolerance for each chain: less than asked for if the shape is small or thin.

    `tolerance` may have several rows.
    """
    coarse = np.minimum(tolerance, curves.sizes() / SMALL_SHAPE)
    if not curves.closed.any():
        return coarse
    polygon = curves.cubics - curves.first_points[curves.chain]
    area, perimeter = (
        np.abs(curves.sums(part[0] + part[1] + part[2]))
        for part in (cross(polygon[:-1], polygon[1:]), norm(np.diff(polygon, axis=0)))
    )
    thin = np.clip(area / (perimeter + TINY) / THIN_SHAPE, coarse / SMALL_SHAPE, coarse)
    return np.where(curves.closed, thin, coarse)


def ring_widths(curves: Curves, filled: Array) -> Array:
    """Return each ring's area over its perimeter; infinity for a chain that encloses nothing.

    A ring that moves by some share of this loses about that share of its area, at most. An open
    chain that is `filled` shows as if a line closed it.
    """
    perimeter = curves.lengths()
    width = np.abs(curves.areas()) / (perimeter + TINY)
    least = np.where(curves.closed, NO_AREA, FILLED_AREA) * perimeter
    return np.where((curves.closed | filled) & (width > least), width, np.inf)
