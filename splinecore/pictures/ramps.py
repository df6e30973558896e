"""A paint as the tracer knows it: a ramp of colours along a line, or outwards from a centre."""

from __future__ import annotations

from typing import NamedTuple, Sequence

import numpy as np

from ..geometry.ragged import Array
from .pixels import dot

KNOTS = 12  # of the ramp with which a gradient's place is found
MOST_STOPS = 8
MARGIN = 2.0  # pixels by which a shape is wider than its core
STEPS = 8  # of Gauss and Newton, at most
_BOUNDS = np.array([2e4, 2e4, 1.5, 5])  # of a form, beyond which programs draw it badly


class Ramp(NamedTuple):
    """A flat colour has no form, and one stop.

    A linear form is its angle. A radial one is its centre's x and y, a stretch and a shear.
    """

    form: Array
    stops: Array  # ascending, in pixels
    colours: Array  # (4, stops)

    @classmethod
    def flat(cls, colour: Array) -> Ramp:
        return cls(np.zeros(0), np.zeros(1), colour[:, None])

    @property
    def is_flat(self) -> bool:
        return not len(self.form)

    def at(self, points: Array) -> Array:
        """Return the (4, n) colours at these points."""
        if self.is_flat:
            return self.colours.repeat(len(points), 1)
        along = _along(self.form, points)
        return np.array([np.interp(along, self.stops, row) for row in self.colours], np.float32)

    def error(self, points: Array, colours: Array) -> float:
        left = colours - self.at(points)
        return float(np.sqrt(dot(left, left).mean()))

    def axes(self) -> tuple[complex, complex, complex | None]:
        """Return where a gradient starts, the way to its end, and an ellipse's other half axis."""
        if len(self.form) == 1:
            way = np.exp(1j * self.form[0])
            return way * self.stops[0], way * (self.stops[-1] - self.stops[0]), None
        x, y, stretch, shear = self.form
        turn, radii, _ = np.linalg.svd([[np.exp(-stretch), -shear], [0, np.exp(stretch)]])
        way = complex(*turn[:, 0]) * self.stops[-1]
        return complex(x, y), way * radii[0], 1j * way * radii[1]


def colours_at(ramps: Sequence[Ramp], which: Array, points: Array) -> Array:
    """Return the (4, n) colours that the ramps with these numbers have at these points."""
    firsts = np.array([ramp.colours[:, 0] for ramp in ramps], np.float32)
    colours = firsts.T.take(which, axis=1, mode="clip")
    for number, ramp in enumerate(ramps):
        if not ramp.is_flat and len(own := np.flatnonzero(which == number)):
            colours[:, own] = ramp.at(points[own])
    return colours


def _along(form: Array, points: Array) -> Array:
    if len(form) == 1:
        return points.real * np.cos(form[0]) + points.imag * np.sin(form[0])
    x, y, stretch = points.real - form[0], points.imag - form[1], np.exp(form[2])
    return np.sqrt((x * stretch + y * form[3]) ** 2 + (y / stretch) ** 2)


def _solved(
    form: Array, stops: Array | None, points: Array, colours: Array
) -> tuple[Ramp, Array, Array]:
    """Return the best ramp with these stops, or with even ones.

    With it come the stops' (n, stops) weights, and the matrix that takes colours to the stops'.
    """
    along = _along(form, points)
    if stops is None:
        count = min(KNOTS, 2 + len(points) // 20)
        stops = along.min() + np.arange(count) * ((np.ptp(along) + 1e-3) / (count - 1))
    knots = np.arange(len(stops))
    weights = np.maximum(1 - np.abs(np.interp(along, stops, knots)[:, None] - knots), 0)
    rises = np.diff(np.eye(len(stops)), axis=0)  # a stop that no point sees follows its neighbours
    inverse = np.linalg.inv(weights.T @ weights + 0.01 * rises.T @ rises)
    return Ramp(form, stops, colours @ weights @ inverse), weights, inverse


def refined(form: Array, stops: Array | None, points: Array, colours: Array) -> tuple[Ramp, float]:
    """Return the best ramp near this form, and its error. Stops that are given move too."""
    best, least, step, size = None, np.inf, np.zeros(0), len(form)
    for _ in range(STEPS):
        ramp, weights, inverse = _solved(form, stops, points, colours)
        left = colours - ramp.colours @ weights.T
        error, last = float(np.sqrt(dot(left, left).mean())), least
        if best is None or error < least:
            best, least = ramp, error
            if error > 0.98 * last:
                break
            along = _along(form, points)
            moves = [(_along(form + nudge, points) - along) / 1e-4 for nudge in 1e-4 * np.eye(size)]
            slopes = np.diff(ramp.colours) / np.diff(ramp.stops)
            slopes = np.hstack([np.zeros((4, 1)), slopes, np.zeros((4, 1))])
            ways = np.array(moves if stops is None else [*moves, *-weights.T])
            changes = (ways[:, None] * slopes[:, ramp.stops.searchsorted(along)]).reshape(
                -1, len(along)
            )
            # What other colours at the stops could do as well is no reason to move.
            changes = (changes - changes @ weights @ inverse @ weights.T).reshape(len(ways), -1)
            normal = changes @ changes.T
            step = np.linalg.solve(
                normal + np.diag(1e-4 * np.diag(normal) + 1e-3), changes @ left.ravel()
            )
        else:
            step = step / 3
        form = (best.form + step[:size]).clip(-_BOUNDS[:size], _BOUNDS[:size])
        if stops is not None:
            reached = _along(form, points)
            stops = np.sort(best.stops + step[size:]).clip(reached.min(), reached.max())
            stops += 0.01 * np.arange(len(stops))
    assert best is not None
    return best, least


def _radial_forms(points: Array, slopes: Array) -> list[Array]:
    """Return a circle round the middle, and the circle and ellipse that best cross the slopes."""
    middle, size = points.mean(), points.std() + 1e-9
    x, y = (points - middle).real / size, (points - middle).imag / size
    across, down = slopes.real, slopes.imag
    terms = np.array(
        [x * down - y * across, down, -across, x * down + y * across, y * down - x * across]
    )
    forms = [np.array([middle.real, middle.imag, 0, 0])]
    for count in (3, 5):
        conic = np.append(np.linalg.eigh(terms[:count] @ terms[:count].T)[1][:, 0], [0, 0])
        mean, left, top, oval, lean = conic[:5] * np.sign(conic[0])
        if (square := mean**2 - oval**2 - lean**2) > max(0.02 * mean**2, 1e-4):
            centre = np.linalg.solve([[mean + oval, lean], [lean, mean - oval]], [-left, -top])
            place, wide = middle + size * complex(*centre), (mean + oval) / square**0.5
            shear = lean / (square * wide) ** 0.5
            forms.append(np.array([place.real, place.imag, np.log(wide) / 2, shear]))
    return forms


def gradient_of(points: Array, colours: Array, slopes: Array, enough: float) -> tuple[Ramp, float]:
    """Return a linear gradient, or a radial one if that is far better, and its error.

    `slopes` has the complex (4, n) rise of the colours at the points.
    """
    squares = (slopes**2).sum(axis=0)
    # A few steep slopes at an edge must not outweigh the many gentle ones.
    squares /= np.abs(squares) + np.abs(squares).mean() + 1e-9
    plane = (colours - colours.mean(axis=1, keepdims=True)) @ np.linalg.pinv(
        [(points - points.mean()).real, (points - points.mean()).imag]
    )
    lines = [np.angle([total]) / 2 for total in (squares.sum(), ((plane @ [1, 1j]) ** 2).sum())]

    def best_of(forms: list[Array]) -> tuple[Ramp, float]:
        starts = (_solved(form, None, points, colours)[0] for form in forms)
        return refined(
            min(starts, key=lambda ramp: ramp.error(points, colours)).form, None, points, colours
        )

    linear = best_of(lines)
    if linear[1] <= enough:
        return linear
    radial = best_of(_radial_forms(points, np.sqrt(squares)))
    return radial if radial[1] < 0.8 * linear[1] else linear


def _extended(ramp: Ramp, along: Array) -> Ramp:
    """A core ends short of its shape. So a ramp that lasts to the end of it runs on a little."""
    stops, colours = ramp.stops.copy(), ramp.colours.copy()
    for end, inner, beyond in ((0, 1, along.min() - MARGIN), (-1, -2, along.max() + MARGIN)):
        step = stops[end] - stops[inner]
        if abs(beyond - stops[end]) < MARGIN + 1 < abs(step) and (
            beyond > 0 or len(ramp.form) == 1
        ):
            colours[:, end] += (colours[:, end] - colours[:, inner]) * (beyond - stops[end]) / step
            stops[end] = beyond
    return Ramp(ramp.form, stops, colours)


def simplified(ramp: Ramp, points: Array, colours: Array, slack: float) -> Ramp:
    """Return the gradient with the fewest stops that add no more than `slack` to its error."""
    allowed, along = np.hypot(1.05 * ramp.error(points, colours), slack), _along(ramp.form, points)
    fine = _solved(
        ramp.form,
        np.linspace(along.min(), along.max() + 0.01, 2 * len(ramp.stops)),
        points,
        colours,
    )[0]
    kept = [0, len(fine.stops) - 1]
    for _ in range(MOST_STOPS - 1):
        simple, error = refined(ramp.form, fine.stops[kept], points, colours)
        if error <= allowed:
            return _extended(simple, _along(simple.form, points))
        left = fine.colours - [
            np.interp(fine.stops, fine.stops[kept], row[kept]) for row in fine.colours
        ]
        kept = sorted({*kept, int(dot(left, left).argmax())})
    return simple if error < 1.5 * allowed else ramp
