"""Questions about a curve or a chain of them: how long it is, and where it passes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..errors import InputError
from ..geometry import ragged
from ..geometry.plane import ROUNDOFF
from ..geometry.ragged import Array
from .bernstein import LAST_DIGIT, roots
from .bezier import Bezier
from .inputs import ArrayLike, finite, one_number
from .nurbs import Nurbs

if TYPE_CHECKING:
    Curve = Bezier | Nurbs | Sequence[Bezier] | ArrayLike

ACCURACY = 1e-12  # the error allowed in a length, as a share of the control polygon's length
DEEPEST = 40  # the most halvings of an interval, which only a cusp needs
_ABSCISSAE, _WEIGHTS = np.polynomial.legendre.leggauss(16)


def _beziers(curve: Curve) -> list[Bezier]:
    if isinstance(curve, Bezier):
        return [curve]
    if isinstance(curve, Nurbs):
        return curve.beziers()
    if isinstance(curve, Sequence) and any(isinstance(part, (Bezier, Nurbs)) for part in curve):
        return [bezier for part in curve for bezier in _beziers(part)]
    control = finite(curve, "the curve")  # type: ignore[arg-type]
    return [Bezier(part) for part in (control if control.ndim == 3 else [control])]


def _lengths(curve: Bezier, begin: Array, end: Array) -> Array:
    half = (end - begin) / 2
    velocity = curve.derivative((begin + half)[:, None] + half[:, None] * _ABSCISSAE)
    return np.linalg.norm(velocity, axis=-1) @ _WEIGHTS * half


def _length_table(curve: Bezier) -> tuple[Array, Array]:
    """Return values of t between which Gauss's rule is accurate, and the length up to each."""
    curve = Bezier(curve.control - curve.control[0], curve.weights)
    allowed = ACCURACY * np.abs(np.diff(curve.control, axis=0)).sum()
    t = np.linspace(0, 1, 8)
    for _ in range(DEEPEST):
        middle = (t[:-1] + t[1:]) / 2
        halves = _lengths(curve, t[:-1], middle) + _lengths(curve, middle, t[1:])
        rough = np.abs(halves - _lengths(curve, t[:-1], t[1:])) > allowed
        if not rough.any():
            break
        t = ragged.distinct(t, middle[rough])
    return t, np.append(0, np.cumsum(_lengths(curve, t[:-1], t[1:])))


def arc_length(curve: Curve) -> float:
    """Return the length of a curve, or of (segments, k, 2) control points."""
    return float(sum(_length_table(part)[1][-1] for part in _beziers(curve)))


def _parameter_at(curve: Bezier, table: tuple[Array, Array], length: Array) -> Array:
    t, lengths = table
    row = np.clip(np.searchsorted(lengths, length) - 1, 0, len(t) - 2)
    low, high = t[row], t[row + 1]
    for _ in range(50):
        middle = (low + high) / 2
        short = lengths[row] + _lengths(curve, t[row], middle) < length
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    return (low + high) / 2


def point_at_length(curve: Curve, length: ArrayLike) -> Array:
    """Return the points reached after going these lengths along the curve."""
    parts, length = _beziers(curve), finite(length, "length")
    tables = [_length_table(part) for part in parts]
    ends = np.cumsum([0, *(lengths[-1] for _, lengths in tables)])
    if not parts or ((length < 0) | (length > ends[-1] * (1 + ROUNDOFF))).any():
        raise InputError(f"length must be from 0 to the curve's own, {ends[-1]:g}")
    wanted = length.ravel()
    part = np.clip(np.searchsorted(ends, wanted) - 1, 0, len(parts) - 1)
    points = np.empty((len(wanted), 2))
    for i in ragged.distinct(part):
        t = _parameter_at(parts[i], tables[i], wanted[part == i] - ends[i])
        points[part == i] = parts[i].point(t)
    return points.reshape(*length.shape, 2)


def y_at_x(curve: Curve, x: float) -> Array:
    """Return every y that the curve has at x, ascending. An upright segment gives its two ends."""
    x = one_number(x, "x")
    found, size = [], 0.0
    for part in _beziers(curve):
        reach = np.abs(part.control).max()
        size = max(size, reach)
        noise = LAST_DIGIT * reach * part.weights.max()
        found += [part.point(t)[1] for t in roots(part.weights * (part.control[:, 0] - x), noise)]
    ys = np.sort(found)
    return ys[np.diff(ys, prepend=-np.inf) > ROUNDOFF * size]
