"""Which part of its source each segment of a result stands for.

A place is the number of a source segment plus a parameter along it. On a ring, a segment that
passes the source's start ends at a lower place than it begins.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from . import ragged
from .curves import Curves
from .plane import norm
from .polylines import point_at
from .ragged import Array

_STEP = 2.0**-24  # parameters are binary fractions, so a segment's number does not round them


def numbered(curves: Curves) -> Curves:
    """Return the curves as a source: each segment stands for itself."""
    return replace(curves, places=ragged.windows(np.arange(len(curves.kinds)), 2).astype(float))


def between(places: Array, t: Array) -> Array:
    begin, end = places
    return begin + np.rint((end - begin) * t * (1 / _STEP)) * _STEP


def of_vertices(curves: Curves, counts: Array, firsts: Array, position: Array) -> Array:
    """Return the places at fractional vertex numbers of `flatten`, given its counts and firsts."""
    segment = np.searchsorted(firsts, position, "right") - 1
    return between(curves.placed[:, segment], (position - firsts[segment]) / counts[segment])


def part_of(cubics: Array, t0: Array, t1: Array) -> Array:
    """Return the (4, m) control points of the parts from t0 to t1, by blossoming."""

    def blossom(*parameters: Array) -> Array:
        level = cubics
        for t in parameters:
            level = np.where(t == 1, level[1:], level[:-1] + t * (level[1:] - level[:-1]))
        return level[0]

    return np.stack([blossom(*[t0] * (3 - k), *[t1] * k) for k in range(4)])


def divided(curves: Curves, counts: Array) -> Curves:
    """Return the chains, without places, with each segment in so many parts."""
    segment, step = ragged.owners(counts), ragged.ranges(0, counts)
    cubics, cut = curves.cubics.take(segment, axis=1), np.flatnonzero(counts[segment] > 1)
    cubics[:, cut] = part_of(cubics[:, cut], *ragged.windows(step[cut], 2) / counts[segment[cut]])
    starts = ragged.offsets(counts)[curves.starts]
    return Curves(cubics, curves.kinds[segment], starts, curves.closed)


def stretches(source: Curves, chain: Array, places: Array, whole_lap: Array | bool) -> Curves:
    """Return an open chain for each (2, m) pair of places on these chains of a numbered source."""
    first, size, closed = source.starts[chain], source.counts[chain], source.closed[chain]
    begin, length = places[0] - first, places[1] - places[0]
    begin = np.where(closed, begin % size, begin)
    length = np.where(closed, np.where(whole_lap, size, length % size), np.maximum(length, 0))
    opening = np.minimum(begin.astype(np.intp), size - 1)
    counts = np.maximum(np.ceil(begin + length).astype(np.intp) - opening, 1)
    starts, piece = ragged.offsets(counts), ragged.owners(counts)
    segment = first[piece] + ragged.ranges(opening, counts) % size[piece]
    t = np.zeros((2, len(segment))) + np.array([[0], [1]])
    t[0, starts[:-1]], t[1, starts[1:] - 1] = begin - opening, begin + length - opening - counts + 1
    cubics = source.cubics.take(segment, axis=1)
    trimmed = np.flatnonzero((t[0] > 0) | (t[1] < 1))
    cubics[:, trimmed] = part_of(cubics[:, trimmed], *t[:, trimmed])
    return Curves(cubics, source.kinds[segment], starts, np.zeros(len(chain), bool), segment + t)


def stood_for(source: Curves, result: Curves, segments: Array) -> Curves:
    """Return the stretch of the source behind each of these segments. Chains correspond."""
    chain = result.chain[segments]
    return stretches(source, chain, result.placed[:, segments], result.counts[chain] == 1)


def _source_segments(source: Curves, result: Curves) -> Array:
    return np.minimum(result.placed[0].astype(np.intp), source.starts[result.chain + 1] - 1)


def source_points(source: Curves, result: Curves) -> Array:
    """Return the point of the source that each segment starts beside."""
    segment = _source_segments(source, result)
    return point_at(source.cubics.take(segment, axis=1), result.placed[0] - segment)


def is_as_drawn(source: Curves, result: Curves) -> Array:
    """Mark the segments that are a segment of the source, or a part of one."""
    segment = _source_segments(source, result)
    t0, t1 = result.placed - segment
    marks = (t0 <= t1) & (t1 <= 1)
    cubics, parts = source.cubics[:, segment[marks]], np.flatnonzero((t1 - t0)[marks] < 1)
    noise = 4 * _STEP * norm(cubics[1:] - cubics[0]).max(axis=0)
    cubics[:, parts] = part_of(cubics[:, parts], t0[marks][parts], t1[marks][parts])
    marks[marks] = norm(cubics - result.cubics[:, marks]).max(axis=0) <= noise
    return marks
