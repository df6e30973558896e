"""Fewer vertices for polylines: the ones that give a shape, and the ones that end straight runs."""

from __future__ import annotations

import numpy as np

from . import ragged
from .plane import clip, norm, segment_distance, squares_to_edges
from .ragged import Array

BALANCED_FROM = 8  # the depth from which splits avoid a span's ends, so a spiral stays n log n
GLANCE = 16  # vertices sampled for a first look at a span of more than GLANCE² vertices
DEEPEST = 500  # levels of splitting: enough for 10¹² vertices, if each takes off a sixteenth
STRAIGHT = 0.02  # tolerances: a smaller offset from a straight run is rounding error
ABRUPT = 8  # where neighbouring edges differ in length by this factor, STRAIGHT / 10 applies
_BLOCK = 1 << 13  # vertices at a time, to stay in the processor's cache
UPRIGHT_RUN = 2  # tolerances: a shorter run along an axis is only a pixel's step


def _offsets_between(
    xy: Array, left: Array, right: Array, stride: Array | None = None
) -> tuple[Array, Array, Array]:
    """Return the vertices strictly between each pair, their distance² to its chord, and starts."""
    if stride is None:
        counts = right - left - 1
        inner = ragged.ranges(left + 1, counts)
    else:
        counts = ragged.quotient(right - left - 1, stride)
        inner = left.repeat(counts) + ragged.ranges(1, counts) * stride.repeat(counts)
    origin = xy.take(left, axis=1)
    chord, starts = xy.take(right, axis=1) - origin, ragged.offsets(counts)
    squares = np.empty(len(inner))
    for some in ragged.slices(counts, _BLOCK):
        block = slice(starts[some.start], starts[some.stop])
        offset = xy.take(inner[block], axis=1)
        offset -= origin[:, some].repeat(counts[some], axis=1)
        squares[block] = squares_to_edges(*offset, *chord[:, some].repeat(counts[some], axis=1))
    return inner, squares, starts


def _strides(xy: Array, left: Array, right: Array, tolerance: float) -> Array | None:
    """Return the step between the vertices to test: large in a long span that clearly strays."""
    long = np.flatnonzero(right - left > GLANCE * GLANCE)
    if not len(long):
        return None
    stride = np.ones(len(left), np.intp)
    stride[long] = ragged.quotient((right - left)[long], GLANCE)
    _, squares, starts = _offsets_between(xy, left[long], right[long], stride[long])
    stride[long[np.maximum.reduceat(squares, starts[:-1]) <= (GLANCE * tolerance) ** 2]] = 1
    return stride


def douglas_peucker(points: Array, keep: Array, tolerance: float) -> Array:
    """Mark enough vertices, beside those in `keep`, to follow the polylines to the tolerance.

    `keep` must include the ends of every polyline.
    """
    keep, xy = keep.copy(), np.array([points.real, points.imag])
    kept = np.flatnonzero(keep)
    left, right = kept[:-1], kept[1:]
    for depth in range(DEEPEST):
        wide = right - left > 1
        if not wide.any():
            break
        left, right = left[wide], right[wide]
        inner, squares, starts = _offsets_between(
            xy, left, right, _strides(xy, left, right, tolerance)
        )
        strays = np.sqrt(np.maximum.reduceat(squares, starts[:-1])) > tolerance
        left, right = left[strays], right[strays]
        split = inner[ragged.argmax(squares, starts)[strays]]
        if depth >= BALANCED_FROM:
            margin = (right - left) >> 4
            split = clip(split, left + margin, right - margin)
        keep[split] = True
        left, right = np.concatenate([left, split]), np.concatenate([split, right])
    return keep


def run_ends(points: Array, keep: Array) -> tuple[Array, Array]:
    """Mark all but the vertices inside straight runs, and return those vertices' offsets too."""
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
    xy = np.array([points.real, points.imag])
    inner, squares, starts = _offsets_between(xy, kept[:-1][wide], kept[1:][wide])
    distance = np.sqrt(squares)
    bent = ragged.count_true(distance > STRAIGHT, starts) > 0
    keep[inner[np.repeat(bent, np.diff(starts))]] = True
    error = np.zeros(len(points))
    error[inner] = distance
    return keep, error * ~keep


def _upright_run_ends(points: Array, upright: Array) -> Array:
    """Mark the ends of runs of edges that are exactly parallel to an axis."""
    changes = np.flatnonzero(np.diff(upright, prepend=False, append=False)).reshape(-1, 2)
    ends = np.zeros(len(points), bool)
    ends[changes[norm(points[changes[:, 1]] - points[changes[:, 0]]) > UPRIGHT_RUN]] = True
    return ends
