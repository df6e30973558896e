"""Single cubics, given as (4, m) complex control points."""

from __future__ import annotations

import numpy as np

from .plane import ROUNDOFF, TINY, cross, dot, norm, segment_distance
from .ragged import Array

INSIDE = 1e-3  # in t: a new node keeps this far from the ends of its segment
_WHOLE_LOOP = 1 - 1e-6  # in t: a loop this long only joins the two ends of its segment
_SAMPLES, _REFINEMENTS = 17, 6  # first samples and Newton steps, in the search for a nearest point


def straight(start: Array, end: Array) -> Array:
    """Return (4, m) control points of straight segments."""
    third = (end - start) * (1 / 3)
    return np.stack([start, start + third, end - third, end])


def bow(cubics: Array) -> Array:
    """Return how far the further handle of each of (4, m) cubics lies from its chord."""
    return segment_distance(cubics[1:3] - cubics[0], cubics[3] - cubics[0]).max(axis=0)


def polygon_lengths(cubics: Array) -> Array:
    return norm(np.diff(cubics, axis=0)).sum(axis=0)


def rough_lengths(cubics: Array) -> Array:
    return (polygon_lengths(cubics) + norm(cubics[3] - cubics[0])) / 2


def point_at(cubics: Array, t: Array) -> Array:
    """Evaluate (4, ...) control points. Exact at t = 0, and along a constant coordinate."""
    p0, p1, p2, p3 = cubics
    a, b, c = p1 - p0, p2 - p0, p3 - p0
    return p0 + t * (3 * a + t * (3 * (b - 2 * a) + t * (c + 3 * (a - b))))


def halves(cubics: Array) -> Array:
    """Return (4, 2, m) control points."""
    a, b, c = (cubics[:-1] + cubics[1:]) / 2
    ab, bc = (a + b) / 2, (b + c) / 2
    middle = (ab + bc) / 2
    return np.array([[cubics[0], middle], [a, bc], [ab, c], [middle, cubics[3]]])


def part_of(cubics: Array, t0: Array, t1: Array) -> Array:
    """Return the (4, m) control points of the parts from t0 to t1, by blossoming."""

    def step(level: Array, t: Array) -> Array:
        return np.where(t == 1, level[1:], level[:-1] + t * (level[1:] - level[:-1]))

    early = step(cubics, t0)
    start, end = step(early, t0), step(step(cubics, t1), t1)
    return np.concatenate(
        [step(start, t0), step(start, t1), step(step(early, t1), t1), step(end, t1)]
    )


def nearest_parameter(cubics: Array, points: Array) -> Array:
    """Return where each of (4, m) cubics comes nearest to its point."""
    steps = np.linspace(0, 1, _SAMPLES)
    t = steps[norm(point_at(cubics[:, None], steps[:, None]) - points).argmin(axis=0)]
    a, b, c = 3 * np.diff(cubics, axis=0)
    for _ in range(_REFINEMENTS):
        speed = a + t * (2 * (b - a) + t * (a - 2 * b + c))
        step = dot(points - point_at(cubics, t), speed) / (dot(speed, speed) + TINY)
        t = np.clip(t + np.clip(step, -steps[1], steps[1]), 0, 1)
    return t


def has_loop(cubics: Array) -> Array:
    """Mark the cubics that cross themselves. B(s) = B(t) gives the sum and product of s and t."""
    c, b, a = (k * np.diff(cubics, n, axis=0)[0] for n, k in ((1, 3), (2, 3), (3, 1)))
    area = cross(a, b)
    planar = np.abs(area) > ROUNDOFF * (dot(a, a) + dot(b, b) + dot(c, c))
    total = -cross(a, c) / np.where(planar, area, np.inf)
    product = total**2 + dot(b * total + c, a) / np.where(planar, dot(a, a) + TINY, np.inf)
    spread = np.sqrt(np.maximum(total**2 - 4 * product, 0))
    return planar & (spread > 0) & (spread < _WHOLE_LOOP) & (np.abs(total - 1) + spread <= 1)
