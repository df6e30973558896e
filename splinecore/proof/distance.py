"""A proven bound on the two-sided distance between cubics and their parts of the track.

The track is cut at every vertex and at even steps, and each cut is paired with a place on the
cubic. If paired points are within r, and the control points of the cubic between two cuts are
within r of that edge, then the curve is within r of the edge (by its convex hull), and the edge
within r of the curve (which runs from near one end to near the other). A poor pairing can only
overstate the distance.
"""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.curves import LINE, Curves
from ..geometry.plane import NO_SQUARE, ROUNDOFF, norm
from ..geometry.polylines import Polyline
from ..geometry.ragged import Array
from ..geometry.track import Track, quantized
from .sampling import Cubic, clamp, first_guess, pairs
from .tolerances import FLATNESS

STEPS = 10  # even cuts per cubic
SINGLE_PRECISION_SIZE = 300.0  # tolerances: a smaller cubic is checked in float32, for speed
ROUNDING_ERROR = 1e-5  # the share of a cubic's size that is added to a bound found in float32
_BLOCK = 1 << 14  # cuts at a time


def inner_vertices(track: Track, begin: Array, end: Array) -> tuple[Array, Array]:
    """Return the first of the vertices strictly inside each cubic's span, and their number."""
    first = np.searchsorted(track.s, begin, "right")
    return first, np.maximum(np.searchsorted(track.s, end) - first, 0)


def _cuts(track: Track, begin: Array, length: Array, first: Array, inner: Array) -> Array:
    """Return the vertices and the even steps of each span, in order."""
    even = begin[:, None] + quantized(length[:, None] * (np.arange(STEPS + 1) / STEPS))
    passed = clamp(track.s.searchsorted(even) - first[:, None], 0, inner[:, None])
    places = (passed + ragged.offsets(inner)[:-1, None]).ravel() + np.arange(even.size)
    cuts = np.empty(inner.sum() + even.size)
    at_vertex = np.ones(len(cuts), bool)
    cuts[places], at_vertex[places] = even.ravel(), False
    cuts[at_vertex] = track.s[ragged.ranges(first, inner)]
    return cuts


def _squares_to_edges(offset: Array, edge: Array, inverse: Array) -> Array:
    along = clamp((offset[0] * edge[0] + offset[1] * edge[1]) * inverse, 0, 1)
    x, y = offset - along * edge
    return x * x + y * y


def _check_block(
    dtype: type, track: Track, controls: Array, begin: Array, end: Array, first: Array, inner: Array
) -> Array:
    length = end - begin
    s, counts = _cuts(track, begin, length, first, inner), inner + STEPS + 1
    starts = ragged.offsets(counts)
    points = pairs(track.at(s) - controls[0].repeat(counts), dtype)[:, None]
    cubic = Cubic(*pairs(controls[1:] - controls[0], dtype).swapaxes(0, 1).repeat(counts, axis=2))
    scale = 1 / np.maximum(length, ROUNDOFF)
    arms = np.minimum(norm(controls[1::2] - controls[::2]) * scale, 1)
    ahead, behind = arms.astype(dtype).repeat(counts, axis=1)
    share = (s - begin.repeat(counts)) * scale.repeat(counts)
    t = first_guess(share.astype(dtype), ahead, behind)[None]
    for _ in range(3):
        t = cubic.project(points, t)
    t[0, starts[:-1]], t[0, starts[1:] - 1] = 0, 1
    miss, velocity = (v[:, 0] for v in cubic.miss(points, t))
    squares = miss[0] * miss[0] + miss[1] * miss[1]

    # Find each piece's control points from the start of its edge, then halve it for a closer hull.
    edge, third = np.diff(points[:, 0], axis=1), np.diff(t[0]) / 3
    q0, q3 = -miss[:, :-1], edge - miss[:, 1:]
    q1, q2 = q0 + velocity[:, :-1] * third, q3 - velocity[:, 1:] * third
    early, middle, late = (q0 + q1) / 2, (q1 + q2) / 2, (q2 + q3) / 2
    inverse = 1 / (edge[0] * edge[0] + edge[1] * edge[1] + NO_SQUARE**2)
    bulge = np.zeros_like(third)
    for control in (early, (early + middle) / 2, (middle + late) / 2, late):
        np.maximum(bulge, _squares_to_edges(control, edge, inverse), out=bulge)
    bulge[starts[1:-1] - 1] = 0  # these would join one cubic to the next
    np.maximum(squares[:-1], bulge, out=squares[:-1])
    worst = ragged.argmax(squares, starts)
    return np.array([np.sqrt(squares[worst]), s[worst]])


def span_bounds(track: Track, controls: Array, begin: Array, end: Array) -> Array:
    columns = controls, begin, end, *inner_vertices(track, begin, end)
    result = np.empty((2, len(begin)))
    size = norm(controls[1:] - controls[0]).max(axis=0)
    short = size <= SINGLE_PRECISION_SIZE
    for index, dtype in ((np.flatnonzero(short), np.float32), (np.flatnonzero(~short), np.float64)):
        for some in ragged.slices(columns[-1][index] + STEPS, _BLOCK):
            block = index[some]
            result[:, block] = _check_block(dtype, track, *(c[..., block] for c in columns))
    result[0] += np.where(short, ROUNDING_ERROR * (size + result[0]), 0)
    return result


def segment_bounds(pieces: Curves, cubics: Array, scale: Array) -> Array:
    """Return a bound, in px, on the distance between each open piece and its (4, pieces) cubic.

    The bound is tight for distances of about the piece's `scale`.
    """
    track = Track.along(Polyline.within(pieces, FLATNESS * scale), scale)
    first, last = track.lap
    controls = (cubics - pieces.first_points) * (1 / scale) + track.points[first]
    curved = pieces.have(pieces.kinds != LINE)
    bound = span_bounds(track, controls, track.s[first], track.s[last])[0]
    return (bound + FLATNESS * curved) * scale
