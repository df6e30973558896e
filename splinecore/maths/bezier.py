"""Bézier curves of any degree, with or without weights, and tensor-product surfaces."""

from __future__ import annotations

from math import comb

import numpy as np

from ..errors import InputError
from ..geometry.ragged import Array
from .bernstein import bernstein, de_casteljau, derive, elevate, split
from .inputs import ArrayLike, as_points, as_weights, finite, one_number, whole_number


class Bezier:
    """A Bézier curve on (n, 2) control points; rational if it has weights.

    Wherever `t` is an array, the result has its shape, with an axis of 2 added for vectors.
    """

    def __init__(self, control: ArrayLike, weights: ArrayLike | None = None) -> None:
        self.control = as_points(control, "control points", least=1)
        self.weights = as_weights(weights, len(self.control))

    def __repr__(self) -> str:
        return f"Bezier({self.control.tolist()}, weights={self.weights.tolist()})"

    @property
    def degree(self) -> int:
        return len(self.control) - 1

    def point(self, t: ArrayLike) -> Array:
        return self.derivative(t, 0)

    def derivative(self, t: ArrayLike, order: int = 1) -> Array:
        """Return the derivative of this order, from the lower ones by Leibniz's rule on w × C."""
        lifted = lift(self.control, self.weights)
        weight: list[Array] = []
        curve: list[Array] = []
        for k in range(whole_number(order, "order") + 1):
            value = de_casteljau(lifted, t)
            weight.append(value[..., 2:])
            lower = sum(float(comb(k, i)) * weight[i] * curve[k - i] for i in range(1, k + 1))
            curve.append((value[..., :2] - lower) / weight[0])
            lifted = derive(lifted)
        return curve[-1]

    def tangent_angle(self, t: ArrayLike) -> Array:
        """Return the direction of travel in radians, or its limit where the speed is zero."""
        t = finite(t, "t")
        velocity = self.derivative(t)
        for order in range(2, self.degree + 1):
            halted = ~velocity.any(axis=-1, keepdims=True)
            if not halted.any():
                break
            side = np.where(t >= 1, (-1) ** (order - 1), 1)[..., None]
            velocity = np.where(halted, side * self.derivative(t, order), velocity)
        return np.arctan2(velocity[..., 1], velocity[..., 0])

    def curvature(self, t: ArrayLike) -> Array:
        """Return 1/radius: positive when turning from x towards y, NaN where the curve halts."""
        (dx, dy), (ddx, ddy) = (np.moveaxis(self.derivative(t, k), -1, 0) for k in (1, 2))
        with np.errstate(invalid="ignore"):
            return (dx * ddy - dy * ddx) / np.hypot(dx, dy) ** 3

    def split(self, t: float) -> tuple[Bezier, Bezier]:
        if not 0 <= (t := one_number(t, "t")) <= 1:
            raise InputError(f"t must be from 0 to 1, not {t!r}")
        left, right = split(lift(self.control, self.weights), t)
        return from_lifted(left), from_lifted(right)

    def elevate(self, by: int = 1) -> Bezier:
        """Return the same curve with a higher degree."""
        lifted = lift(self.control, self.weights)
        for _ in range(whole_number(by, "by")):
            lifted = elevate(lifted)
        return from_lifted(lifted)


def lift(control: Array, weights: Array) -> Array:
    """Return (n, 3) homogeneous points: wx, wy, w."""
    return np.column_stack([control * weights[:, None], weights])


def from_lifted(lifted: Array) -> Bezier:
    return Bezier(lifted[:, :2] / lifted[:, 2:], lifted[:, 2])


def hermite(
    start: ArrayLike, start_tangent: ArrayLike, end: ArrayLike, end_tangent: ArrayLike
) -> Bezier:
    """Return the cubic with these end points and derivatives."""
    p0, m0, p1, m1 = as_points([start, start_tangent, end, end_tangent], "points and tangents")  # type: ignore[arg-type]
    return Bezier([p0, p0 + m0 / 3, p1 - m1 / 3, p1])


class BezierSurface:
    """A surface on an (m, n, dimensions) net of control points. u runs along m, and v along n."""

    def __init__(self, net: ArrayLike) -> None:
        self.net = finite(net, "the net")
        if self.net.ndim != 3 or not self.net.size:
            raise InputError(
                f"the net must have the shape (m, n, dimensions), not {self.net.shape}"
            )

    def point(self, u: ArrayLike, v: ArrayLike) -> Array:
        """Return the points at u and v, which are broadcast against each other."""
        rows, columns = (bernstein(size - 1, t) for size, t in zip(self.net.shape, (u, v)))
        try:
            np.broadcast(rows[..., 0], columns[..., 0])
        except ValueError:
            raise InputError(
                f"u and v must broadcast, not {rows.shape[:-1]} and {columns.shape[:-1]}"
            ) from None
        return np.einsum("...i,...j,ijk->...k", rows, columns, self.net)

    def iso_u(self, u: float) -> Array:
        """Return the control points of the curve along which u is constant."""
        return de_casteljau(self.net, u)

    def iso_v(self, v: float) -> Array:
        """Return the control points of the curve along which v is constant."""
        return de_casteljau(self.net.swapaxes(0, 1), v)
