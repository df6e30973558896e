"""Polynomials in Bernstein form, of any degree. Coefficients run along the first axis."""

from __future__ import annotations

import numpy as np

from ..geometry.plane import ROUNDOFF
from ..geometry.ragged import Array
from .inputs import ArrayLike, finite, whole_number

LAST_DIGIT = 1e-15  # about the precision of a float near 1


def bernstein(degree: int, t: ArrayLike) -> Array:
    """Return C(n, i) tⁱ (1 − t)ⁿ⁻ⁱ for i = 0 … n, along a new last axis."""
    t = finite(t, "t")[..., None]
    basis = np.zeros((*t.shape[:-1], whole_number(degree, "degree") + 1))
    basis[..., 0] = 1
    for n in range(1, degree + 1):  # a recurrence is used, because binomials overflow
        rising = t * basis[..., :n]
        basis[..., :n] *= 1 - t
        basis[..., 1 : n + 1] += rising
    return basis


def de_casteljau(control: ArrayLike, t: ArrayLike) -> Array:
    """Return the Bézier curve's points at t, by repeated linear interpolation."""
    control, t = finite(control, "control points"), finite(t, "t")
    whole_number(len(control) if control.ndim else 0, "the number of control points", 1)
    level = np.repeat(control[:, None], t.size, axis=1)
    share = t.reshape(-1, *[1] * (control.ndim - 1))
    while len(level) > 1:
        level = (1 - share) * level[:-1] + share * level[1:]
    return level[0].reshape(t.shape + control.shape[1:])


def split(control: Array, t: float) -> tuple[Array, Array]:
    """Return the coefficients of the parts before and after t."""
    left, right = np.empty_like(control), control.copy()
    left[0] = control[0]
    for step in range(1, len(control)):
        level = right[: len(control) - step + 1]
        level[:-1] += t * (level[1:] - level[:-1])
        left[step] = level[0]
    return left, right


def elevate(control: Array) -> Array:
    """Return the same (n + 1, k) polynomial with one more coefficient."""
    share = (np.arange(1, len(control)) / len(control))[:, None]
    return np.concatenate(
        [control[:1], share * control[:-1] + (1 - share) * control[1:], control[-1:]]
    )


def derive(control: Array) -> Array:
    return (len(control) - 1) * np.diff(control, axis=0) if len(control) > 1 else 0 * control


def roots(coefficients: Array, noise: float) -> list[float]:
    """Return the t in [0, 1] at which the polynomial crosses or touches zero, within `noise`."""
    zero: list[list[float]] = []
    pending = [(0.0, 1.0, coefficients)]
    while pending:
        begin, end, part = pending.pop()
        if part.min() > noise or part.max() < -noise:
            continue
        if np.abs(part).max() > 2 * noise and end - begin > LAST_DIGIT:
            middle, (left, right) = (begin + end) / 2, split(part, 0.5)
            pending += [(middle, end, right), (begin, middle, left)]
        elif zero and begin - zero[-1][1] < ROUNDOFF:
            zero[-1][1] = end
        else:
            zero.append([begin, end])
    if zero == [[0, 1]]:
        return [0, 1]
    return [0 if begin == 0 else 1 if end == 1 else (begin + end) / 2 for begin, end in zero]
