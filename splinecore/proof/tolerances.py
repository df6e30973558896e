"""How much of the tolerance a shape gets, how it is read at that scale, and the work allowed."""

from __future__ import annotations

import numpy as np

from ..geometry.curves import Curves
from ..geometry.plane import TINY, cross, norm
from ..geometry.ragged import Array

FLATNESS = 0.02  # the share of the tolerance spent on turning curves into polylines
ROUNDING = 0.006  # the share of the tolerance left for reading arcs and for the digits written
SMALL_SHAPE = 8  # the tolerance is at most a shape's size over this, so that specks keep a shape
THIN_SHAPE = 3  # a ring's tolerance is at most its mean width over this, so slivers keep an area
DESIGNED_SHAPE = 1 / 150  # the largest tolerance for a shape without noise, as a share of its size
NO_AREA = 1e-4  # a ring with less area per squared perimeter is a fold or a figure of eight
FILLED_AREA = 0.01  # an open filled line counts as a shape from this area per squared length
COARSEST = 0.4  # the largest tolerance that a node limit may force, as a share of a shape's size

# How the input is read. Lengths are in tolerances.
NOISE = 3.5  # noise within the tolerance makes no edge as long as this
LONG = 36.0  # an edge this long is a feature of the drawing, and no chord of a curve
NOTABLE = 1 / 9  # an edge that spans this share of its shape's size is a feature too
ALIKE = 3.0  # neighbouring chords of one curve differ in length and turn by less than this factor
FOLD = np.radians(150)  # a sharper turn is a fold, which leaves no room for a curve
CHORD_BULGE = 2.0  # the most that a curve may bulge from a chord: a tolerance on each side
ROUGH_BULGE = CHORD_BULGE + 1  # the most that it may bulge where jitter adds another tolerance

MOST_VERTICES = 2_000_000  # the most vertices that flattening may add to one subpath
LARGEST_SHAPE = 1e9  # tolerances across the largest shape that can be fitted
TOO_FINE = "the tolerance is too small for a path of its size"
VERTICES_AT_ONCE = 1 << 18

TIP = 4.0  # tolerances by which the tip of a restored corner may stand out from the source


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

    A ring that moves by some share of this width loses at most about that share of its area. An
    open chain that is `filled` counts as if a line closed it.
    """
    perimeter = curves.lengths()
    width = np.abs(curves.areas()) / (perimeter + TINY)
    least = np.where(curves.closed, NO_AREA, FILLED_AREA) * perimeter
    return np.where((curves.closed | filled) & (width > least), width, np.inf)
