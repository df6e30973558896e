"""Vectors in the plane, as complex arrays.

Products are spelled out in real arithmetic: numpy's complex product may round differently in
arrays of different sizes, and a path's result must not depend on the other paths in the batch.
"""

from __future__ import annotations

import numpy as np

from .ragged import Array

# Stand-ins for zero.
TINY = 1e-300  # added to a divisor that may be zero
NO_LENGTH = 1e-60  # a zero length that can still be squared and divided by
NO_SQUARE = 1e-12  # a zero squared length in a shape's own units, safe in single precision too
ROUNDOFF = 1e-9  # a share, an angle or a length in tolerances that rounding alone explains
LEVEL_SLOPE = 1e-6


def clip(values: Array, low: float | Array, high: float | Array) -> Array:
    """Do what `np.clip` does, without its far larger overhead per call."""
    return np.minimum(np.maximum(values, low), high)


def from_xy(x: Array, y: Array) -> Array:
    z = np.empty(np.broadcast(x, y).shape, complex)
    z.real, z.imag = x, y
    return z


def dot(a: Array, b: Array) -> Array:
    return a.real * b.real + a.imag * b.imag


def cross(a: Array, b: Array) -> Array:
    return a.real * b.imag - a.imag * b.real


def times(a: Array, b: Array) -> Array:
    return from_xy(a.real * b.real - a.imag * b.imag, a.real * b.imag + a.imag * b.real)


def left_of(direction: Array) -> Array:
    return from_xy(-direction.imag, direction.real)


def heading(angle: Array) -> Array:
    return from_xy(np.cos(angle), np.sin(angle))


def norm(v: Array) -> Array:
    return np.sqrt(dot(v, v))


def unit(v: Array) -> Array:
    """Return v/|v|, and zero for zero."""
    return v * (1 / np.maximum(norm(v), TINY))


def turn(a: Array, b: Array) -> Array:
    """Return the signed angle from a to b, in radians."""
    return np.arctan2(cross(a, b) + 0.0, dot(a, b) + 0.0)  # + 0.0 clears a negative zero


def segment_distance(offset: Array, edge: Array) -> Array:
    """Return the distance from points to straight edges, both given from the edge's start."""
    return np.sqrt(squares_to_edges(offset.real, offset.imag, edge.real, edge.imag))


def squares_to_edges(x: Array, y: Array, dx: Array, dy: Array) -> Array:
    """Return `segment_distance` squared. Separate x and y arrays are faster than complex ones."""
    along = clip((x * dx + y * dy) / np.maximum(dx * dx + dy * dy, TINY), 0, 1)
    x, y = x - along * dx, y - along * dy
    return x * x + y * y


def along_edges(offset: Array, edge: Array) -> Array:
    """Return the share of each edge at which it is nearest to a point, given from its start."""
    return clip(dot(offset, edge) / (dot(edge, edge) + TINY), 0, 1)


def bounds(points: Array, starts: Array) -> tuple[Array, Array]:
    """Return the low and high corners of each group's bounding box."""
    low, high = (
        from_xy(pick.reduceat(points.real, starts[:-1]), pick.reduceat(points.imag, starts[:-1]))
        for pick in (np.minimum, np.maximum)
    )
    return low, high


def rotated(vector: Array, angle: Array) -> Array:
    return vector * np.cos(angle) + left_of(vector) * np.sin(angle)


def nearest_to_lines(
    group: Array, normal: Array, offset: Array, weight: Array, staying: float
) -> Array:
    """Return the least-squares point of each group of lines, pulled to the origin by `staying`.

    A line is the points z with normal · z = offset, and its normal has unit length.
    """

    def sums(values: Array) -> Array:
        return np.bincount(group, values.real) + 1j * np.bincount(group, values.imag)

    pull, odd = sums(weight * offset * normal), sums(weight * normal**2) / 2
    even = np.bincount(group, weight) / 2 + staying
    return (even * pull - odd * pull.conj()) / (even**2 - dot(odd, odd))


def is_level(v: Array, slope: float = LEVEL_SLOPE) -> Array:
    """Mark the vectors that are horizontal or vertical, to within this slope."""
    return np.minimum(np.abs(v.real), np.abs(v.imag)) <= slope * norm(v)
