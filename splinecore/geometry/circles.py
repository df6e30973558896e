"""Lines and circles, and their fit to points by least squares."""

from __future__ import annotations

import numpy as np

from .columns import Columns
from .plane import NO_LENGTH, cross, dot, from_xy, heading, left_of, norm, times, unit
from .ragged import Array

LEAST_SINE = 1e-3  # the sine of the shallowest angle at which two shapes are taken to cross


class Shapes(Columns):
    """Circles given by a point, its direction and the curvature, which is zero for a line."""

    point: Array
    direction: Array
    curvature: Array

    @property
    def centre(self) -> Array:
        return self.point + left_of(self.direction) / self.curvature

    def offset(self, points: Array) -> Array:
        """Return the distance of each point to the left of its shape."""
        w, k = points - self.point, self.curvature
        f = cross(self.direction, w) - k * dot(w, w) / 2
        return 2 * f / (1 + np.sqrt(np.maximum(1 - 2 * k * f, 0)))

    def tangent(self, points: Array) -> Array:
        return unit(self.direction + left_of(points - self.point) * self.curvature)

    def foot(self, points: Array) -> Array:
        return points - left_of(self.tangent(points)) * self.offset(points)

    def meeting(self, other: Shapes, guess: Array) -> Array:
        """Return where the shapes cross near the guess, or some finite point if they do not."""
        for _ in range(4):
            a, b = self.tangent(guess), other.tangent(guess)
            sine = cross(a, b)
            sine = np.where(np.abs(sine) < LEAST_SINE, LEAST_SINE, sine)
            guess = guess + (a * other.offset(guess) - b * self.offset(guess)) / sine
        return guess


class Moments(Columns):
    """Sums over points z, of 1, z, z², |z|², z|z|² and |z|⁴."""

    n: Array
    z: Array
    zz: Array
    r2: Array
    zr2: Array
    r4: Array

    @classmethod
    def of(cls, points: Array, starts: Array, weights: Array) -> tuple[Array, Moments]:
        """Return the weighted centroid of each group, and its moments about that centroid."""
        n = np.add.reduceat(weights, starts[:-1])
        middle = np.add.reduceat(points * weights, starts[:-1]) * (1 / n)
        z = points - np.repeat(middle, np.diff(starts))
        r2 = dot(z, z)
        terms = (times(z, z), r2, z * r2, r2 * r2)
        return middle, cls(
            n, 0 * middle, *(np.add.reduceat(t * weights, starts[:-1]) for t in terms)
        )

    def merged(self, other: Moments, d: Array) -> tuple[Array, Moments]:
        """Return the centroid's shift and the moments, with points centred `d` away added."""
        n = self.n + other.n
        move = d * (other.n / n)
        parts = zip(self._shifted(-move), other._shifted(d - move))
        return move, Moments(n, self.z, *(a + b for a, b in parts))

    def _shifted(self, d: Array) -> tuple[Array, ...]:
        dd, d2 = times(d, d), dot(d, d)
        return (
            self.zz + dd * self.n,
            self.r2 + d2 * self.n,
            self.zr2 + d * (2 * self.r2 + d2 * self.n) + times(d.conj(), self.zz),
            self.r4
            + 4 * dot(d, self.zr2)
            + 2 * dot(dd, self.zz)
            + d2 * (4 * self.r2 + d2 * self.n),
        )

    def level_error(self) -> Array:
        return (self.r2 - np.abs(self.zz.real)) / 2

    def line_error(self) -> Array:
        return (self.r2 - norm(self.zz)) / 2

    def line_direction(self, forward: Array) -> Array:
        direction = heading(np.angle(self.zz) / 2)
        return np.where(dot(direction, forward) < 0, -direction, direction)

    def _taubin(self) -> tuple[Array, Array, Array, Array, Array, Array, Array]:
        """Return the RMS radius s, and the sums of products of (|z|² − s²)/2s, x and y."""
        spread = np.sqrt(self.r2 / self.n + NO_LENGTH**0.5)
        qq = (self.r4 - self.r2 * spread**2) / (4 * spread**2)
        qx, qy = self.zr2.real / (2 * spread), self.zr2.imag / (2 * spread)
        xx, yy = (self.r2 + self.zz.real) / 2, (self.r2 - self.zz.real) / 2
        return spread, qq, qx, qy, xx, self.zz.imag / 2, yy

    def circle_error(self) -> Array:
        """Return Taubin's squared error: a cubic's least root, neared by Newton's method."""
        _, qq, qx, qy, xx, xy, yy = self._taubin()
        minor = xx * yy - xy * xy
        c2, c1 = qq + self.r2, np.maximum(qq * self.r2 + minor - qx * qx - qy * qy, NO_LENGTH**0.5)
        c0 = qq * minor - qx * (qx * yy - 2 * qy * xy) - qy * qy * xx
        most = np.maximum(self.line_error(), 0)
        root = np.clip(c0 / c1, 0, most)
        slope = np.maximum(c1 - root * (2 * c2 - 3 * root), c1 / 4)
        return np.minimum(root + root * root * (c2 - root) / slope, most)

    def circles(self, middle: Array, near: Array, forward: Array) -> Shapes:
        """Return the best circles, running `forward` where they pass the points `near`."""
        spread, qq, qx, qy, xx, xy, yy = self._taubin()
        matrix = np.array([[qq, qx, qy], [qx, xx, xy], [qy, xy, yy]]).T
        a, x, y = np.linalg.eigh(matrix)[1][:, :, 0].T
        a, w = a / (2 * spread), near - middle
        f = a * (dot(w, w) - spread**2) + x * w.real + y * w.imag
        normal = unit(from_xy(x, y) + w * (2 * a))
        foot = near - normal * (2 * f / (1 + np.sqrt(np.maximum(1 + 4 * a * f, 0))))
        side = np.where(cross(forward, normal) < 0, -1, 1)
        return Shapes(foot, -left_of(normal) * side, -2 * a * side)
