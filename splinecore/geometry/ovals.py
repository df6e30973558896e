"""Circles and ellipses, fitted to rings of points."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from . import ragged
from .arcs import arc_chains
from .circles import Moments
from .columns import Columns
from .curves import Curves
from .plane import NO_LENGTH, NO_SQUARE, cross, dot, from_xy, heading, left_of, norm, times
from .ragged import Array

CIRCLE, LEVEL_ELLIPSE, ELLIPSE = 3, 4, 5  # kinds of oval, valued by their degrees of freedom
_MOST_STRETCH = 0.995  # makes an ellipse twenty times as long as wide; at 1 it is a parabola
_AREA_ERROR = 0.2  # the share by which a ring that goes once round may differ from its ellipse


class Ovals(Columns):
    """An ellipse for each ring of points, and how far the points are from it."""

    centre: Array
    first: Array  # one semi-axis, as a vector
    second: Array  # the other semi-axis, a quarter of a lap further on
    error: Array  # the weighted sum of squared distances
    worst: Array  # the largest distance; infinite if the ring does not go once round

    def angle_of(self, points: Array) -> Array:
        away = points - self.centre
        return np.arctan2(*(dot(away, arm) / dot(arm, arm) for arm in (self.second, self.first)))

    def curves(self, begin: Array | float = 0.0, sweep: Array | float = 2 * np.pi) -> Curves:
        """Return four cubics for each. A whole oval has its nodes at the ends of its axes."""
        cosine, sine, fours = np.cos(begin), np.sin(begin), np.full(len(self.centre), 4)
        arm = self.first * cosine + self.second * sine
        ahead = self.second * cosine - self.first * sine
        arcs = arc_chains(self.centre + arm, ahead, -arm, sweep + 0 * fours, fours)
        return replace(arcs, places=None)


class PointRings:
    """Points in order round each of several rings."""

    def __init__(self, points: Array, starts: Array, weights: Array) -> None:
        self.starts, self.weights, self.ring = starts, weights, ragged.owners(np.diff(starts))
        self.middle, moments = Moments.of(points, starts, weights)
        self.scale = np.sqrt(moments.r2 / moments.n) + NO_LENGTH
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
        matrix += NO_SQUARE * matrix[:, :1, :1] * np.eye(freedom)
        solution = np.zeros((5, len(self.scale)))
        solution[:freedom] = np.linalg.solve(matrix, self._sum(weighted * square).T[..., None]).T[0]
        a, shift, stretch = solution[0], from_xy(*solution[1:3]), from_xy(*solution[3:])
        stretch *= _MOST_STRETCH / np.maximum(norm(stretch), _MOST_STRETCH)
        centre = (shift + times(stretch, shift.conj())) * (1 / (1 - dot(stretch, stretch)))
        level = np.maximum(a + dot(shift, centre), NO_SQUARE)
        axis = heading(np.angle(stretch) / 2)
        long, short = (np.sqrt(level / (1 + sign * norm(stretch))) for sign in (-1, 1))

        w = self.z - centre[self.ring]
        half_slope = w - times(stretch[self.ring], w.conj())
        distance = np.abs(dot(w, half_slope) - level[self.ring]) / (
            norm(half_slope) * (1 + np.sqrt(level[self.ring] / (dot(w, half_slope) + NO_SQUARE)))
            + NO_SQUARE
        )
        once = np.abs(np.abs(self.area) / (np.pi * long * short) - 1) < _AREA_ERROR
        return Ovals(
            self.middle + centre * self.scale,
            axis * (long * self.scale),
            left_of(axis) * (short * self.scale * np.sign(self.area)),
            self._sum(distance * distance * self.weights) * self.scale**2,
            np.where(once, np.maximum.reduceat(distance, self.starts[:-1]) * self.scale, np.inf),
        )
