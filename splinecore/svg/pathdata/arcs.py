"""SVG's elliptical arcs, as cubics."""

from __future__ import annotations

import math

import numpy as np

from ...geometry import ragged
from ...geometry.arcs import arc_cubics
from ...geometry.columns import Columns
from ...geometry.curves import ARC_PART, CURVE
from ...geometry.plane import from_xy, norm
from ...geometry.ragged import Array
from .. import limits

ACCURACY = 2e-4  # px on the page by which the cubics may stray from their arc
_ERROR_FACTOR = 1.9e-5  # a cubic strays from a circle by this × radius × angle⁶
_FEWEST_PER_RADIAN = 0.63  # cubics per radian, so that a quarter of a circle takes one
_HALF_TURN = 1 - 1e-15  # a chord over this share of the diameter counts as the diameter
_MOST_PARTS = 256  # cubics per piece of an arc: enough for a radius of 10¹⁰ px

# Inkscape's node tool halves an arc, and shows a node at each cut, until the sixth-order term of
# its series, radius × (angle/2)⁶/6!, is below about a tenth of a user unit in both x and y.
_EDITOR_TOLERANCE = 0.1
_EDITOR_DEPTH = 8


class _Arcs(Columns):
    """Arcs of the unit circle, to be stretched by the radii and then rotated."""

    heading: Array  # the direction of travel at the start
    sweep: Array
    rx: Array
    ry: Array
    rotation: Array

    def stretched(self, v: Array) -> Array:
        return from_xy(self.rx * v.real, self.ry * v.imag) * self.rotation

    def cubics(self, start: Array, shares: Array) -> Array:
        ahead = np.exp(1j * self.heading)
        radii = self.stretched(ahead), self.stretched(1j * np.sign(self.sweep) * ahead)
        return arc_cubics(start, *radii, shares * np.abs(self.sweep))


def _from_end_points(start: Array, end: Array, shape: Array) -> _Arcs:
    rx, ry = np.abs(shape[:2])
    rotation = np.exp(1j * np.radians(shape[2] % 360))
    chord = (end - start) * rotation.conj()
    half = from_xy(chord.real / rx, chord.imag / ry) / 2
    growth = np.maximum(norm(half), 1)  # radii too small to span the chord are enlarged
    sine = norm(half) / growth
    sweep = 2 * np.arcsin(np.where(sine > _HALF_TURN, 1, sine))
    sweep = np.where(shape[3] != 0, 2 * np.pi - sweep, sweep) * np.where(shape[4] != 0, 1, -1)
    return _Arcs(np.angle(half) - sweep / 2, sweep, rx * growth, ry * growth, rotation)


def _editor_error(arcs: _Arcs, begin: Array, share: float) -> Array:
    """Return the node tool's error term for the parts that span `share` from `begin`."""
    radius = arcs.stretched(1j * np.exp(1j * (arcs.heading + (begin + share / 2) * arcs.sweep)))
    term = (arcs.sweep * share / 2) ** 6 / math.factorial(6)
    return np.maximum(np.abs(radius.real), np.abs(radius.imag)) * term


def _pieces(arcs: _Arcs, as_in_editor: Array) -> tuple[Array, Array, Array]:
    """Return each piece's arc, and the shares of it at which the piece begins and ends."""
    arc, begin = np.arange(len(as_in_editor)), np.zeros(len(as_in_editor))
    found, trying = [(arc, begin)], arc[as_in_editor]
    begin = begin[trying]
    for depth in range(_EDITOR_DEPTH):
        if not len(trying):
            break
        rough = _editor_error(arcs.take(trying), begin, 0.5**depth) >= _EDITOR_TOLERANCE
        found.append((trying[rough], begin[rough] + 0.5 ** (depth + 1)))
        trying, begin = np.tile(trying[rough], 2), np.append(begin[rough], found[-1][1])
    arc, begin = map(np.concatenate, zip(*found))
    order = np.lexsort((begin, arc))
    following = np.roll(begin[order], -1)
    return arc[order], begin[order], np.where(following > 0, following, 1)


def read_arcs(
    start: Array, end: Array, shape: Array, scale: Array, as_in_editor: Array, accuracy: float
) -> tuple[Array, Array, Array]:
    """Return the (4, m) cubics, their kinds, and how many belong to each arc.

    `shape` is (5, arcs): two radii, the rotation in degrees and two flags. No radius and no chord
    may be zero. `scale` is how much each arc is enlarged on the page. Arcs marked `as_in_editor`
    get the nodes that Inkscape's node tool shows. However small, none strays by more than
    `accuracy` times its radius.
    """
    arcs = _from_end_points(start, end, shape)
    arc, begin, finish = _pieces(arcs, as_in_editor)
    per_radian = (np.maximum(arcs.rx, arcs.ry) * scale * _ERROR_FACTOR / ACCURACY) ** (1 / 6)
    per_radian = per_radian.clip(max((_ERROR_FACTOR / accuracy) ** (1 / 6), _FEWEST_PER_RADIAN))
    parts = (np.abs(arcs.sweep) * per_radian)[arc] * (finish - begin)
    parts = np.clip(np.ceil(parts), 1, _MOST_PARTS).astype(np.intp)
    limits.enforce(parts.sum(dtype=float), limits.ARC_CUBICS, "the number of cubics in its arcs")
    piece, index = ragged.owners(parts), ragged.ranges(0, parts)
    step = ((finish - begin) / parts)[piece]
    arc, share = arc[piece], begin[piece] + index * step
    cubics = arcs.take(arc).cubics(start[arc], np.array([share, share + step]))
    counts = np.bincount(arc, minlength=len(start))
    cubics[3] = np.roll(cubics[0], -1)
    cubics[3, ragged.offsets(counts)[1:] - 1] = end
    return cubics, np.where(index == 0, CURVE, ARC_PART), counts
