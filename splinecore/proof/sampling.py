"""Thousands of cubics at once, each measured against samples of its own part of the track.

Arrays have the span as their last axis, and x and y as their first where they hold points.
Single precision is twice as fast, and enough to guide a fit, which distance.py then proves.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..geometry.plane import NO_SQUARE, ROUNDOFF
from ..geometry.ragged import Array
from ..geometry.track import Track, quantized

BLOCK = 2048  # spans at a time, to stay in the processor's cache
SINGLE_PRECISION_REACH = 2e4  # tolerances: a longer span is computed in double precision
LARGEST_STEP, LEAST_SPEED = 0.2, 0.4  # these limits keep Newton's method from leaping along a cubic


def blocks(lengths: Array) -> Iterator[tuple[Array, type]]:
    """Yield indices of spans, and the type to compute them in."""
    long = lengths > SINGLE_PRECISION_REACH
    for index, dtype in ((np.flatnonzero(~long), np.float32), (np.flatnonzero(long), np.float64)):
        for first in range(0, len(index), BLOCK):
            block = index[first : first + BLOCK]
            # numpy would sum a lone span's samples in another order.
            yield (block if len(block) > 1 else np.repeat(block, 2)), dtype


def pairs(z: Array, dtype: type) -> Array:
    return np.array([z.real, z.imag], dtype)


def sample(
    track: Track, begin: Array, length: Array, origin: Array, count: int, dtype: type
) -> tuple[Array, Array]:
    """Return (2, count, spans) points from `origin`, and how far along the span each lies.

    They are evenly spread. On a drawn path they snap to a key vertex nearby, where errors peak.
    """
    s = begin[:, None] + quantized(length[:, None] * ((np.arange(count) + 0.5) / count))
    if track.tangents is None:
        key = track.nearest_key(s)
        s = np.where(np.abs(key - s) < length[:, None] * (0.499 / count), key, s)
    share = (s - begin[:, None]) / np.maximum(length, ROUNDOFF)[:, None]
    return pairs((track.at(s) - origin[:, None]).T, dtype), share.T.astype(dtype, order="C")


def first_guess(share: Array, ahead: Array, behind: Array) -> Array:
    """Estimate the t at `share` of a cubic's length, given its handles as shares of it too."""
    c1 = 3 * ahead
    c3 = c1 + 3 * behind - 2
    c2 = 1 - c1 - c3
    t = share
    for _ in range(2):
        speed = np.maximum(c1 + t * (2 * c2 + t * (3 * c3)), LEAST_SPEED)
        t = t + (share - t * (c1 + t * (c2 + t * c3))) / speed
    return t


class Cubic:
    """Cubics that start at the origin, given by (2, spans) control points."""

    def __init__(self, p1: Array, p2: Array, p3: Array) -> None:
        self.c1 = (3 * p1)[:, None]
        self.c2 = (3 * (p2 - 2 * p1))[:, None]
        self.c3 = (p3 + 3 * (p1 - p2))[:, None]

    def miss(self, points: Array, t: Array) -> tuple[Array, Array]:
        """Return the vectors from the curve at t to the points, and the curve's velocity at t."""
        top = self.c3 * t
        middle = top + self.c2
        offset = middle * t
        offset += self.c1
        top += middle
        top *= t
        top += offset
        offset *= t
        return np.subtract(points, offset, out=offset), top

    def project(self, points: Array, t: Array) -> Array:
        """Return t after one Newton step towards the curve's nearest point to each point."""
        miss, velocity = self.miss(points, t)
        miss *= velocity
        velocity *= velocity
        step = (miss[0] + miss[1]) / (velocity[0] + velocity[1] + NO_SQUARE)
        return clamp(t + clamp(step, -LARGEST_STEP, LARGEST_STEP), 0, 1)

    def residuals(self, points: Array, t: Array) -> tuple[Array, Array]:
        """Return the unit tangents, and the signed distances across them."""
        miss, tangent = self.miss(points, t)
        tangent /= np.sqrt(tangent[0] * tangent[0] + tangent[1] * tangent[1] + NO_SQUARE)
        return tangent, tangent[0] * miss[1] - tangent[1] * miss[0]


def clamp(values: Array, low: float | Array, high: float | Array) -> Array:
    """Clip the values in place, without the overhead of `np.clip`."""
    return np.minimum(np.maximum(values, low, out=values), high, out=values)


def effects(tangent: Array, direction: Array) -> tuple[Array, Array]:
    """Return the normal components of a unit move along `direction`, and of one across it."""
    along = tangent[0] * direction[1] - tangent[1] * direction[0]
    return along, tangent[0] * direction[0] + tangent[1] * direction[1]


def handle_shares(t: Array) -> tuple[Array, Array]:
    """Return the Bernstein weights of the first and the second handle at t."""
    both = 3 * t * (1 - t)
    late = both * t
    return both - late, late
