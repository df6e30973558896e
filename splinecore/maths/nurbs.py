"""B-splines and NURBS: knot vectors, the Cox–de Boor basis, and spans as Bézier curves."""

from __future__ import annotations

import numpy as np

from ..errors import InputError
from ..geometry import ragged
from ..geometry.ragged import Array
from .bezier import Bezier, from_lifted, lift
from .inputs import ArrayLike, as_points, as_weights, finite, whole_number


def knot_vector(count: int, degree: int, kind: str = "clamped") -> Array:
    """Return count + degree + 1 evenly spaced knots, for a curve that runs from t = 0 to 1."""
    whole_number(count, "the number of control points", whole_number(degree, "degree") + 1)
    if not isinstance(kind, str) or kind not in ("clamped", "uniform"):
        raise InputError(f"the kind of knots must be clamped or uniform, not {kind!r}")
    knots = np.arange(-degree, count + 1) / (count - degree)
    return knots.clip(0, 1) if kind == "clamped" else knots


def _checked_knots(values: ArrayLike, degree: int) -> Array:
    knots = finite(values, "knots")
    if knots.ndim != 1 or len(knots) < 2 * whole_number(degree, "degree") + 2:
        raise InputError(f"degree {degree} needs a list of {2 * degree + 2} knots or more")
    if (np.diff(knots) < 0).any():
        raise InputError("knots must not decrease")
    if knots[degree] == knots[-degree - 1]:
        raise InputError("these knots leave the curve no length")
    return knots


def _local_basis(knots: Array, degree: int, t: Array) -> tuple[Array, Array]:
    """Return the indices and values, both (len(t), degree + 1), of the nonzero functions at t."""
    low, high = knots[degree], knots[-degree - 1]
    if ((t < low) | (t > high)).any():
        raise InputError(f"t must be from {low:g} to {high:g}")
    span = np.minimum(np.searchsorted(knots, t, "right"), np.searchsorted(knots, high)) - 1
    values = np.ones((len(t), 1))
    for p in range(1, degree + 1):
        index = span[:, None] + np.arange(1 - p, 1)
        rising = values * (t[:, None] - knots[index]) / (knots[index + p] - knots[index])
        values = np.pad(values - rising, ((0, 0), (0, 1))) + np.pad(rising, ((0, 0), (1, 0)))
    return span[:, None] + np.arange(-degree, 1), values


def bspline_basis(knots: ArrayLike, degree: int, t: ArrayLike) -> Array:
    """Return all len(knots) − degree − 1 basis functions at t, along a new last axis."""
    knots, t = _checked_knots(knots, degree), finite(t, "t")
    basis = np.zeros((t.size, len(knots) - degree - 1))
    np.put_along_axis(basis, *_local_basis(knots, degree, t.ravel()), axis=1)
    return basis.reshape(*t.shape, basis.shape[1])


def bezier_spans(control: Array, knots: Array) -> Array:
    """Turn the (p + 1, ..., spans) control points of spans into Bézier points, in place.

    `knots` is (2p, spans), with each span between its rows p − 1 and p. Inserting the span's
    first knot p − 1 times, and then its last, leaves the Bézier form.
    """
    p = len(control) - 1
    begin, end = knots[p - 1], knots[p]
    for r in range(1, p):
        for i in range(p - r):
            share = (begin - knots[i + r - 1]) / (knots[i + p] - knots[i + r - 1])
            control[i] += share * (control[i + 1] - control[i])
    for r in range(1, p):
        for i in range(p, r, -1):
            share = (knots[p + i - r] - end) / (knots[p + i - r] - begin)
            control[i] += share * (control[i - 1] - control[i])
    return control


class Nurbs:
    """A B-spline on (n, 2) control points; rational if it has weights."""

    def __init__(
        self,
        control: ArrayLike,
        degree: int = 3,
        knots: str | ArrayLike = "clamped",
        weights: ArrayLike | None = None,
    ) -> None:
        self.degree = whole_number(degree, "degree", 1)
        self.control = as_points(control, "control points", least=degree + 1)
        count = len(self.control)
        self.weights = as_weights(weights, count)
        knots = (
            knot_vector(count, degree, knots) if isinstance(knots, str) else finite(knots, "knots")
        )
        if knots.size != count + degree + 1:
            raise InputError(
                f"{count} control points at degree {degree} need {count + degree + 1} knots,"
                f" not {knots.size}"
            )
        self.knots = _checked_knots(knots, degree)

    @property
    def domain(self) -> tuple[float, float]:
        return float(self.knots[self.degree]), float(self.knots[-self.degree - 1])

    def point(self, t: ArrayLike) -> Array:
        t = finite(t, "t")
        index, values = _local_basis(self.knots, self.degree, t.ravel())
        lifted = (values[..., None] * lift(self.control, self.weights)[index]).sum(axis=1)
        return (lifted[:, :2] / lifted[:, 2:]).reshape(*t.shape, 2)

    def beziers(self) -> list[Bezier]:
        """Return the same curve as one Bézier per knot span."""
        p = self.degree
        spans = np.flatnonzero(np.diff(self.knots[p : len(self.control) + 1]))
        lifted = lift(self.control, self.weights)[ragged.windows(spans, p + 1)].transpose(0, 2, 1)
        bezier_spans(lifted, self.knots[ragged.windows(spans + 1, 2 * p)])
        return [from_lifted(span) for span in lifted.transpose(2, 0, 1)]
