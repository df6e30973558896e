"""Circles, ellipses and circular arcs: found among points, and drawn as cubics."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from . import ragged
from .circles import Moments, heading, left_of, times
from .curves import Curves
from .plane import cross, dot, from_xy, norm, unit
from .ragged import Array

CIRCLE, LEVEL_ELLIPSE, ELLIPSE = 3, 4, 5  # kinds of oval, by the numbers that state them
WIDEST_ARC = 6.1  # radians; the ends of a wider one no longer fix its circle
WIDEST_CUBIC = np.radians(95)  # of an arc; a round corner that is a little over square takes one


class Ovals(NamedTuple):
    """An ellipse for each ring of points, and how far the points are from it."""

    centre: Array
    first: Array  # half an axis
    second: Array  # the other, a quarter of a lap on
    error: Array  # the weighted sum of squared distances
    worst: Array  # the largest distance; infinite if the ring does not go once round

    def take(self, index: Array) -> Ovals:
        return Ovals(*(column[index] for column in self))

    def where(self, mask: Array, other: Ovals) -> Ovals:
        return Ovals(*(np.where(mask, a, b) for a, b in zip(self, other)))

    def angle_of(self, points: Array) -> Array:
        away = points - self.centre
        return np.arctan2(*(dot(away, arm) / dot(arm, arm) for arm in (self.second, self.first)))

    def curves(self, begin: Array | float = 0.0, sweep: Array | float = 2 * np.pi) -> Curves:
        """Return four cubics for each. A whole oval has its nodes at the ends of its axes."""
        at = np.round(heading(begin + sweep / 4 * np.arange(5)[:, None]), 15)
        node = self.centre + self.first * at.real + self.second * at.imag
        handle = (self.second * at.real - self.first * at.imag) * (4 / 3 * np.tan(sweep / 16))
        cubics = np.array([node[:4], (node + handle)[:4], (node - handle)[1:], node[1:]])
        fours = np.full(len(self.centre), 4)
        return Curves.of(
            cubics.transpose(0, 2, 1).reshape(4, -1), fours, fours * sweep == 8 * np.pi
        )


class Rings:
    """Points in order round each of several rings."""

    def __init__(self, points: Array, starts: Array, weights: Array) -> None:
        self.starts, self.weights, self.ring = starts, weights, ragged.owners(np.diff(starts))
        self.middle, moments = Moments.of(points, starts, weights)
        self.scale = np.sqrt(moments.r2 / moments.n) + 1e-100
        self.z = (points - self.middle[self.ring]) * (1 / self.scale)[self.ring]
        after = ragged.neighbours(starts, np.ones(len(starts) - 1, bool))[1]
        self.area = self._sum(cross(self.z, self.z[after])) / 2

    def _sum(self, values: Array) -> Array:
        return np.add.reduceat(values, self.starts[:-1], axis=-1)

    def ovals(self, freedom: int, held: Array | float = 0.0) -> Ovals:
        """Fit x² + y² = a + 2bx + 2cy + d(x² − y²) + 2exy with that many of its terms."""
        x, y, square = self.z.real, self.z.imag, dot(self.z, self.z)
        terms = np.array([1 + 0 * x, 2 * x, 2 * y, x * x - y * y, 2 * x * y][:freedom])
        weighted = terms * (self.weights + held)
        matrix = np.array([self._sum(weighted * term) for term in terms]).T
        matrix += 1e-12 * matrix[:, :1, :1] * np.eye(freedom)
        solution = np.zeros((5, len(self.scale)))
        solution[:freedom] = np.linalg.solve(matrix, self._sum(weighted * square).T[..., None]).T[0]
        a, shift, stretch = solution[0], from_xy(*solution[1:3]), from_xy(*solution[3:])
        stretch *= 0.995 / np.maximum(norm(stretch), 0.995)
        centre = (shift + times(stretch, shift.conj())) * (1 / (1 - dot(stretch, stretch)))
        level = np.maximum(a + dot(shift, centre), 1e-12)
        axis = heading(np.angle(stretch) / 2)
        long, short = (np.sqrt(level / (1 + sign * norm(stretch))) for sign in (-1, 1))

        w = self.z - centre[self.ring]
        half_slope = w - times(stretch[self.ring], w.conj())
        distance = np.abs(dot(w, half_slope) - level[self.ring]) / (
            norm(half_slope) * (1 + np.sqrt(level[self.ring] / (dot(w, half_slope) + 1e-12)))
            + 1e-12
        )
        once = np.abs(np.abs(self.area) / (np.pi * long * short) - 1) < 0.2
        return Ovals(
            self.middle + centre * self.scale,
            axis * (long * self.scale),
            left_of(axis) * (short * self.scale * np.sign(self.area)),
            self._sum(distance * distance * self.weights) * self.scale**2,
            np.where(once, np.maximum.reduceat(distance, self.starts[:-1]) * self.scale, np.inf),
        )


def arcs(ends: Array, directions: Array, sweep: Array) -> Curves:
    """Return an open chain for each circular arc, in equal cubics.

    `ends` and `directions` are (2, arcs). A direction that is not zero is kept exactly.
    """
    start, end = ends
    counts = np.maximum(np.ceil(np.abs(sweep) / WIDEST_CUBIC), 1).astype(np.intp)
    arc, step = ragged.owners(counts), ragged.ranges(0, counts)
    chord, whole = (end - start)[arc], np.where(np.abs(sweep) < 1e-9, 1e-9, sweep)[arc]
    part, diameter = whole / counts[arc], norm(chord) / np.sin(whole / 2)
    reach = diameter * (2 / 3) * np.tan(part / 4)

    def direction(turned: Array) -> Array:
        return times(unit(chord), heading(turned - whole / 2))

    p0, p3 = (
        start[arc] + direction(k * part / 2) * (diameter * np.sin(k * part / 2))
        for k in (step, step + 1)
    )
    first, last = ragged.offsets(counts)[:-1], ragged.offsets(counts)[1:] - 1
    leave, arrive = direction(step * part), direction((step + 1) * part)
    p3[last] = end
    leave[first], arrive[last] = np.where(directions != 0, directions, [leave[first], arrive[last]])
    p1, p2 = p0 + leave * reach, p3 - arrive * reach
    return Curves.of(np.array([p0, p1, p2, p3]), counts, np.zeros(len(counts), bool))
