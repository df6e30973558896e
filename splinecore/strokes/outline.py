"""The outline of the ink, as even samples that know on which side the ink lies.

An ink is a filled path or one colour of a picture, and a sheet is a path or a picture. Each sheet
is measured in steps between its samples, so that one set of numbers serves every size.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.cubics import straight
from ..geometry.curves import LINE, Curves
from ..geometry.plane import NO_LENGTH, left_of, unit
from ..geometry.polylines import Polyline
from ..geometry.ragged import Array

STEPS, THIN = 8, 0.15  # so many lie across a line, but for this share of even thinner ones
MOST_SAMPLES = 1_500_000
ROWS = 4  # to a step, along which the ink is looked up


class Inks(NamedTuple):
    rings: Curves
    ink: Array  # (rings,) ascending
    grain: Array  # (rings,) how worn a picture's ring is; 0 in a path
    sheet: Array  # (inks,) ascending
    even_odd: Array  # (inks,) its fill rule
    by_hand: Array  # (inks,) it is a pencil's, whose width surely varies


def polygons(points: Array, starts: Array, closed: Array) -> Curves:
    """Return chains of straight segments. An open one needs two points."""
    after = ragged.neighbours(starts, closed)[1]
    curves = Curves.of(straight(points, points[after]), np.diff(starts), closed, LINE)
    return curves.keep((after != np.arange(len(after))) | (curves.counts == 1)[curves.chain])


def _flattened(rings: Curves, flatness: Array) -> Polyline:
    line = Polyline.within(rings, flatness)
    points = np.insert(line.points, line.starts[1:], rings.first_points)
    return Polyline(points, ragged.offsets(line.counts + 1), np.ones(len(rings), bool))


def _crossings(line: Polyline, scale: Array, inks: Inks) -> tuple[Array, Array]:
    """Return where rows at whole numbers enter and leave each ink, as sorted keys; and the ink."""
    a, b = line.points[ragged.windows(line.tails, 2)] * scale[line.chain[line.tails]]
    low, high = np.sort(np.floor([a.imag, b.imag]), axis=0)
    edge = ragged.owners(counts := (high - low).astype(np.intp))
    a, way, ink = a[edge], (b - a)[edge], inks.ink[line.chain[line.tails[edge]]]
    row = low[edge] + 1 + ragged.ranges(0, counts)
    keys = ink * 2.0**36 + row + 1j * (a.real + (row - a.imag) * way.real / way.imag)
    order = np.argsort(keys)  # complex numbers sort by their real part first
    winding = np.cumsum(np.sign(way.imag[order]))
    inside = np.where(inks.even_odd[ink[order]], winding % 2, winding) != 0
    changes = order[np.diff(inside, prepend=False)]
    return keys[changes], ink[changes]


def _steps(inks: Inks) -> Array:
    """Return each sheet's step, from how long slanting rows stay in its ink."""
    sheet, line = inks.sheet[inks.ink], _flattened(inks.rings, inks.rings.sizes() / 5e3 + NO_LENGTH)
    length = np.bincount(sheet, line.length) + NO_LENGTH
    gap = length / (500 + np.bincount(sheet, line.counts))
    keys, ink = _crossings(line, np.exp(0.4j) / gap[sheet], inks)
    spans, starts = np.diff(keys.imag)[::2], inks.sheet[ink[::2]].searchsorted(range(len(gap) + 1))
    step = gap * ragged.quantile(spans, spans > 1e-6, starts, THIN) / STEPS
    step = np.maximum(
        np.where(step, step, gap), np.bincount(sheet, inks.grain * line.length) / length
    )
    return step * max(1, (length / step).sum() / MOST_SAMPLES)


class Outline:
    """Arrays are (samples,), but for each ink's `step` and each ring's `starts`."""

    def __init__(self, inks: Inks) -> None:
        self.inks, self.step = inks, _steps(inks)[inks.sheet]
        line = _flattened(inks.rings, (step := self.step[inks.ink]) / 100)
        counts = np.maximum(np.rint(line.length / step), 3).astype(np.intp)
        self.starts, self.ring = ragged.offsets(counts), (ring := ragged.owners(counts))
        self.before, self.after = ragged.neighbours(self.starts, line.closed)
        self.ink, self.noise = (
            inks.ink[ring],
            np.maximum(inks.grain / step, inks.by_hand[inks.ink])[ring],
        )
        point = line.at(ring, (ragged.ranges(0, counts) + 0.5) / counts[ring]) / step[ring]
        self.point = point = self._blurred(point, self.noise)
        self.way = unit(self._blurred(point[self.after] - point[self.before], 2 * self.noise))
        self._keys, aside = _crossings(line, ROWS / step, inks)[0], left_of(self.way)
        left, right = self.covers(point + aside * (0.3 + self.noise) * [[1], [-1]], self.ink)
        self.side, self.shows = left * 1 - right, ~(left & right)  # an overlap hides edges
        self.normal = aside * self.side  # inward; zero where it is not known

    def covers(self, points: Array, ink: Array) -> Array:
        keys = ink * 2.0**36 + np.rint(ROWS * points.imag) + 1j * ROWS * points.real
        return self._keys.searchsorted(keys) & 1 == 1

    def _blurred(self, values: Array, deviation: Array) -> Array:
        for done in range(int(np.ceil(2 * deviation.max() ** 2))):
            weight = np.clip(2 * deviation**2 - done, 0, 1) / 4
            values = values + weight * (values[self.before] + values[self.after] - 2 * values)
        return values

    def flanks(self, marked: Array) -> Array:
        """Return (2, samples): the marked ones before and after each on its ring, or itself."""
        found, last = np.append(np.flatnonzero(marked), 0), np.cumsum(marked) - 1
        first, stop = found[:-1].searchsorted(self.starts)[ragged.windows(self.ring, 2)]
        both = [np.where(last < first, stop - 1, last), np.where(last + 1 < stop, last + 1, first)]
        return np.where(marked | (first == stop), np.arange(len(marked)), found[np.array(both)])

    def spread(self, seeds: Array, walls: Array) -> Array:
        """Mark the samples that are reached from a seed, along the ring and up to a wall."""
        stretch = np.where(walls[before := self.flanks(walls)[0]], before, self.starts[self.ring])
        return (np.bincount(stretch, seeds & ~walls)[stretch] > 0) & ~walls
