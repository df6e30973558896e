"""Fewer vertices for polylines: the ones that give a shape, and the ones that end straight runs."""

import numpy as np

from ...batch import ragged
from ...batch.plane import norm, segment_distance
from ...batch.ragged import Array

BALANCED_FROM = 8  # from this depth splits avoid the ends, so that a spiral stays n log n
GLANCE = 16  # vertices that are looked at in a span of more than its square
DEEPEST = 500  # enough for 10¹² vertices, as each split then takes off a sixteenth, or one
STRAIGHT = 0.02  # in tolerances: a smaller offset from a straight run is taken for rounding
ABRUPT = 8  # an edge this many times its neighbour's length ends a run at a tenth of that offset


def _offsets_between(
    points: Array, left: Array, right: Array, stride: Array | None = None
) -> tuple[Array, Array, Array]:
    """Return the vertices strictly between each pair, their distance from its chord, and starts."""
    if stride is None:
        counts = right - left - 1
        inner = ragged.ranges(left + 1, counts)
    else:
        counts = (right - left - 1) // stride
        inner = np.repeat(left, counts) + ragged.ranges(1, counts) * np.repeat(stride, counts)
    origin = points[left]
    offset = points[inner] - np.repeat(origin, counts)
    distance = segment_distance(offset, np.repeat(points[right] - origin, counts))
    return inner, distance, ragged.offsets(counts)


def _strides(points: Array, left: Array, right: Array, tolerance: float) -> Array | None:
    """Return every how manieth vertex to look at: few, in a long span that plainly strays."""
    long = np.flatnonzero(right - left > GLANCE * GLANCE)
    if not len(long):
        return None
    stride = np.ones(len(left), np.intp)
    stride[long] = ragged.quotient((right - left)[long], GLANCE)
    _, distance, starts = _offsets_between(points, left[long], right[long], stride[long])
    stride[long[np.maximum.reduceat(distance, starts[:-1]) <= GLANCE * tolerance]] = 1
    return stride


def douglas_peucker(points: Array, keep: Array, tolerance: float) -> Array:
    """Mark enough vertices, beside those in `keep`, to follow the polylines to the tolerance.

    `keep` must include the ends of every polyline.
    """
    keep = keep.copy()
    kept = np.flatnonzero(keep)
    left, right = kept[:-1], kept[1:]
    for depth in range(DEEPEST):
        wide = right - left > 1
        if not wide.any():
            break
        left, right = left[wide], right[wide]
        inner, distance, starts = _offsets_between(
            points, left, right, _strides(points, left, right, tolerance)
        )
        strays = np.maximum.reduceat(distance, starts[:-1]) > tolerance
        left, right = left[strays], right[strays]
        split = inner[ragged.argmax(distance, starts)[strays]]
        if depth >= BALANCED_FROM:
            margin = (right - left) >> 4
            split = np.clip(split, left + margin, right - margin)
        keep[split] = True
        left, right = np.concatenate([left, split]), np.concatenate([split, right])
    return keep


def run_ends(points: Array, keep: Array) -> tuple[Array, Array]:
    """Mark all but the vertices inside straight runs. Also return how far off the others lie."""
    edges = np.diff(points)
    into, out = edges[:-1], edges[1:]
    offset = segment_distance(into, into + out)
    lengths = norm(edges)
    abrupt = np.maximum(lengths[:-1], lengths[1:]) > ABRUPT * np.minimum(lengths[:-1], lengths[1:])
    keep = keep.copy()
    keep[1:-1] |= offset > np.where(abrupt, STRAIGHT / 10, STRAIGHT)
    keep |= _upright_run_ends(points, edges.real == 0) | _upright_run_ends(points, edges.imag == 0)

    kept = np.flatnonzero(keep)
    wide = np.diff(kept) > 1
    inner, distance, starts = _offsets_between(points, kept[:-1][wide], kept[1:][wide])
    bent = ragged.count_true(distance > STRAIGHT, starts) > 0
    keep[inner[np.repeat(bent, np.diff(starts))]] = True
    error = np.zeros(len(points))
    error[inner] = distance
    return keep, error * ~keep


def _upright_run_ends(points: Array, upright: Array) -> Array:
    """Mark the ends of runs of edges that are exactly parallel to an axis."""
    changes = np.flatnonzero(np.diff(upright, prepend=False, append=False)).reshape(-1, 2)
    ends = np.zeros(len(points), bool)
    ends[changes[norm(points[changes[:, 1]] - points[changes[:, 0]]) > 2]] = True
    return ends
