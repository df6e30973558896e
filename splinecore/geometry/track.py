"""The polylines that a fit has to follow, addressed by the distance travelled along them.

On a track, lengths are in tolerances and each run has its own origin. Positions and
distances are rounded to binary fractions, so sums of them are exact, and a run's result depends
neither on its scale nor on what else is in the batch.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from . import ragged
from .plane import NO_SQUARE, ROUNDOFF, bounds, dot, from_xy, norm, unit
from .polylines import Polyline
from .ragged import Array
from .simplify import douglas_peucker

KEY_TOLERANCE = 0.8  # tolerances: how closely key vertices follow the shape; the rest is jitter
DISTANCE_STEP = 2.0**-10
_POSITION_STEP = 2.0**-16
_TIE_BREAK = np.array(1e-3 + 3e-4j)  # a slight bias that tells mirror-image vertices apart

# Tangents come from a cubic through nine evenly spaced samples, in the widest window it explains.
_WINDOWS = (2.0, 6.0)  # tolerances each way
_WINDOW_RESIDUAL = 0.55  # tolerances by which the cubic may miss a sample
_FURTHEST_POSE = 0.7  # tolerances that a smoothed position may lie from the track
_WINDOW_SAMPLES = np.delete(np.linspace(-1, 1, 9), 4)


def _window_weights() -> list[Array]:
    """Return the weights that turn sums and differences of opposite samples into the fit."""
    x = np.linspace(-1, 1, 9)
    skew = (x**4).sum() / (x**2).sum()
    square, cube = x**2 - (x**2).mean(), x**3 - skew * x  # orthogonal to 1, to x and to each other
    flat, linear, bent, twisted = (np.outer(p, p) / (p * p).sum() for p in (x**0, x, square, cube))
    slope = x / (x * x).sum() - skew * cube / (cube * cube).sum()
    misses = ((np.eye(9) / 2 - part)[4:, 5:] for part in (flat + bent, linear + twisted))
    return [weights.astype("f") for weights in ((flat + bent)[4, 5:], slope[5:], *misses)]


_CENTRE, _SLOPE, _EVEN_MISS, _ODD_MISS = _window_weights()


def quantized(s: Array) -> Array:
    return np.rint(s * (1 / DISTANCE_STEP)) * DISTANCE_STEP


def localized(page: Array, starts: Array, tolerance: Array) -> Array:
    """Return the points in tolerances, from the corner of their run's bounding box."""
    counts = np.diff(starts)
    z = (page - np.repeat(bounds(page, starts)[0], counts)) * np.repeat(1 / tolerance, counts)
    return np.rint(z * (1 / _POSITION_STEP)) * _POSITION_STEP


def end_mask(starts: Array) -> Array:
    mask = np.zeros(starts[-1], bool)
    mask[starts[:-1]] = mask[starts[1:] - 1] = True
    return mask


def ring_order(points: Array, starts: Array, closed: Array) -> Array:
    """Reorder rings to start at their outermost vertex, so their first node does not matter."""
    if not closed.any():
        return np.arange(len(points))
    counts, first = np.diff(starts), starts[:-1]
    low, high = bounds(points, starts)
    away = points - np.repeat((low + high) / 2, counts)
    tie_break = dot(away, _TIE_BREAK)
    outermost = ragged.argmax(norm(away) + tie_break, starts) - first
    place = ragged.ranges(outermost * closed, counts)
    return np.repeat(first, counts) + place % np.repeat(counts - closed, counts)


def _progress(points: Array, key: Array) -> Array:
    """Return each edge's length, shrunk so that jitter between key vertices adds nothing."""
    lengths = norm(np.diff(points))
    keys = np.flatnonzero(key)
    direct = np.maximum(norm(np.diff(points[keys])), ROUNDOFF)
    share = direct / np.maximum(np.add.reduceat(lengths, keys[:-1]), direct)
    return np.maximum(quantized(lengths * np.repeat(share, np.diff(keys))), DISTANCE_STEP)


@dataclass(frozen=True, eq=False)
class Track:
    """Measured runs. A ring is laid out three times in a row, so no index has to wrap round."""

    points: Array  # (vertices,)
    s: Array  # (vertices,) distance travelled, rising through the whole batch
    key: Array  # (vertices,) marks the key vertices, which Douglas–Peucker keeps
    source: Array  # (vertices,) index among the points given
    starts: Array  # (runs + 1,)
    closed: Array  # (runs,)
    tangents: Array | None = None  # (vertices,) where the true curve is known
    origin: Array = field(default_factory=lambda: np.zeros(0))  # (runs,) on the page, if known

    @classmethod
    def of(cls, points: Array, starts: Array, closed: Array, keep: Array | None = None) -> Track:
        """Measure polylines whose rings end on their first point. `keep` forces key vertices."""
        ends = end_mask(starts)
        key = douglas_peucker(points, ends if keep is None else ends | keep, KEY_TOLERANCE)
        steps = np.append(_progress(points, key), 0)
        edges = np.diff(starts) - 1
        counts = edges * np.where(closed, 3, 1) + 1
        place = ragged.ranges(0, counts) % np.repeat(edges + ~closed, counts)
        source = np.repeat(starts[:-1], counts) + place
        laid_out = ragged.offsets(counts)
        steps = steps[source]
        steps[laid_out[1:] - 1] = 1
        return cls(points[source], np.cumsum(steps) - steps, key[source], source, laid_out, closed)

    @classmethod
    def along(cls, line: Polyline, tolerance: Array) -> Track:
        """Return the track of a polyline on the page. `source` then indexes its vertices."""
        points = localized(line.points, line.starts, tolerance)
        order = ring_order(points, line.starts, line.closed)
        track = cls.of(points[order], line.starts, line.closed)
        first = line.starts[:-1]
        origin = line.points[first] - points[first] * tolerance
        return replace(track, source=order[track.source], origin=origin)

    @cached_property
    def lap(self) -> tuple[Array, Array]:
        """Each run's first and last vertex; for a ring, those of its middle lap."""
        margin = ragged.quotient(np.diff(self.starts) - 1, 3) * self.closed
        return self.starts[:-1] + margin, self.starts[1:] - 1 - margin

    @cached_property
    def key_s(self) -> Array:
        return self.s[self.key]

    @cached_property
    def _key_numbers(self) -> Array:
        return np.arange(len(self.key_s)) + 0.5

    def nearest_key(self, s: Array) -> Array:
        """Return the s of the nearest key vertex. `interp` searches rising values fastest."""
        return self.key_s[np.interp(s, self.key_s, self._key_numbers).astype(np.intp)]

    def at(self, s: Array) -> Array:
        return np.interp(s, self.s, self.points)

    def edge_at(self, s: Array) -> tuple[Array, Array]:
        """Return the input vertex that starts the edge at s, and the fraction along that edge."""
        edge = np.searchsorted(self.s, s, "right") - 1
        length = self.s.take(edge + 1, mode="clip") - self.s[edge]
        return self.source[edge], (s - self.s[edge]) / np.maximum(length, DISTANCE_STEP)

    def reach(self, s: Array, run: Array) -> tuple[Array, Array]:
        """Return how far one can go back and on from s without leaving the run."""
        return s - self.s[self.starts[run]], self.s[self.starts[run + 1] - 1] - s

    def pose(self, s: Array, run: Array) -> tuple[Array, Array]:
        """Return the position and unit direction at s, free of jitter."""
        here = self.at(s)
        if self.tangents is not None:
            return here, unit(np.interp(s, self.s, self.tangents))
        back, on = self.reach(s, run)
        widest = quantized(np.minimum(back, on) / 4) * 4
        direction = self.at(s + np.minimum(on, _WINDOWS[0])) - self.at(
            s - np.minimum(back, _WINDOWS[0])
        )
        position = here.copy()
        trying = np.arange(len(s))
        for window in _WINDOWS:
            trying = trying[widest[trying] >= window]
            if not len(trying):
                break
            samples = self.at(s[trying] + window * _WINDOW_SAMPLES[:, None]) - here[trying]
            centre, slope, residual = _local_cubic(np.array([samples.real, samples.imag], "f"))
            good = (residual < _WINDOW_RESIDUAL) & (norm(centre) < _FURTHEST_POSE)
            trying = trying[good]
            position[trying], direction[trying] = here[trying] + centre[good], slope[good]
        direction[dot(direction, direction) < NO_SQUARE] = 1  # an exact fold has no direction
        return position, unit(direction)


def _local_cubic(samples: Array) -> tuple[Array, Array, Array]:
    """Return the value and slope at the middle of a least-squares cubic, and its worst miss.

    `samples` is (2, 8, places), measured from the middle sample, which is left out.
    """
    left, right = samples[:, 3::-1], samples[:, 4:]
    even, odd = right + left, right - left
    # These sums have a fixed order. A matrix product would round differently in each batch.
    centre, slope = (
        np.asarray(sum(weight * part[:, k] for k, weight in enumerate(weights)))
        for part, weights in ((even, _CENTRE), (odd, _SLOPE))
    )
    x, y = slope / np.sqrt(slope[0] * slope[0] + slope[1] * slope[1] + np.float32(NO_SQUARE))
    even_miss, odd_miss = (
        np.abs(sum(matrix[:, k, None] * row for k, row in enumerate(x * part[1] - y * part[0])))
        for part, matrix in ((even, _EVEN_MISS), (odd, _ODD_MISS))
    )
    return from_xy(*centre), from_xy(*slope), (even_miss + odd_miss).max(axis=0)
