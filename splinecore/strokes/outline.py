"""The outline of the ink, as even samples that know on which side the ink lies.

An ink is a filled path or one colour of a picture, and a sheet is a path or a picture. Each sheet
is measured in steps between its samples, so that one set of numbers serves every size.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.curves import Curves
from ..geometry.plane import NO_LENGTH, left_of, unit
from ..geometry.polylines import Polyline
from ..geometry.ragged import Array

STEPS = 8  # across a thin line
THIN = 0.15  # the share of the outline that belongs to even thinner ones
MOST_SAMPLES = 1_500_000
ROWS = 4  # to a step, along which the ink is looked up


class Inks(NamedTuple):
    rings: Curves
    ink: Array  # (rings,) ascending
    grain: Array  # (rings,) how worn a picture's ring is; 0 in a path
    sheet: Array  # (inks,) ascending
    even_odd: Array  # (inks,) its fill rule
    by_hand: Array  # (inks,) it is a pencil's, whose width surely varies


class Scan:
    """Where level lines at whole numbers enter and leave each ink."""

    def __init__(self, line: Polyline, scale: Array, inks: Inks) -> None:
        points = line.points * scale[line.chain]
        a, b = points[line.tails], points[line.tails + 1]
        low, high = np.sort(np.floor([a.imag, b.imag]), axis=0)
        counts = (high - low).astype(np.intp)
        edge, row = ragged.owners(counts), low.repeat(counts) + 1 + ragged.ranges(0, counts)
        a, way, ink = a[edge], (b - a)[edge], inks.ink[line.chain[line.tails[edge]]]
        keys = ink * 2.0**32 + row + 1j * (a.real + (row - a.imag) * way.real / way.imag)
        order = np.argsort(keys)  # complex numbers sort by their real part first
        winding = np.cumsum(np.sign(way.imag[order]))
        inside = np.where(inks.even_odd[ink[order]], winding % 2, winding) != 0
        changes = order[np.diff(inside, prepend=False)]
        self.keys, self.ink = keys[changes], ink[changes]

    def covers(self, points: Array, ink: Array) -> Array:
        keys = ink * 2.0**32 + np.rint(points.imag) + 1j * points.real
        return self.keys.searchsorted(keys) & 1 == 1


def _polygons(rings: Curves, flatness: Array) -> Polyline:
    line = Polyline.within(rings, flatness)
    points = np.insert(line.points, line.starts[1:], rings.first_points)
    return Polyline(points, ragged.offsets(line.counts + 1), np.ones(len(rings), bool))


def _steps(inks: Inks) -> Array:
    """Return each sheet's step, from how long level and upright lines stay in its ink."""
    sheet, line = inks.sheet[inks.ink], _polygons(inks.rings, inks.rings.sizes() / 5e3 + NO_LENGTH)
    length = np.bincount(sheet, line.length) + NO_LENGTH
    gap = length / (300 + np.bincount(sheet, line.counts))
    scans = [Scan(line, turn / gap[sheet], inks) for turn in (1, 1j)]
    spans = np.concatenate([np.diff(scan.keys.imag)[::2] for scan in scans])
    owner = inks.sheet[np.concatenate([scan.ink[::2] for scan in scans])]
    starts = ragged.offsets(np.bincount(owner, minlength=len(gap)))
    thin = ragged.quantile(spans[owner.argsort()], np.ones(len(spans), bool), starts, THIN)
    step = gap * np.where(thin > 1e-6, thin / STEPS, 1)
    step = np.maximum(step, np.bincount(sheet, inks.grain * line.length) / length)
    wanted = length / step  # the sheets that want the most samples go short
    return step * np.maximum(1, wanted * min(len(step), wanted.sum() / MOST_SAMPLES) / MOST_SAMPLES)


class Outline:
    """Arrays are (samples,), but for each sheet's `step` and each ring's `counts`."""

    def __init__(self, inks: Inks) -> None:
        self.inks, self.step = inks, _steps(inks)
        step = self.step[inks.sheet[inks.ink]]
        line = _polygons(inks.rings, step / 100)
        self.counts = counts = np.maximum(np.rint(line.length / step), 3).astype(np.intp)
        self.starts, self.ring = ragged.offsets(counts), ragged.owners(counts)
        self.before, self.after = ragged.neighbours(self.starts, line.closed)
        self.ink, self.noise = inks.ink[self.ring], (inks.grain / step)[self.ring]
        self.noise = np.where(inks.by_hand[self.ink], 1.0, self.noise)
        self.sheet = inks.sheet[self.ink]
        share = (ragged.ranges(0, counts) + 0.5) / counts[self.ring]
        self.point = self.blurred(line.at(self.ring, share) / step[self.ring], 1.0 * self.noise)
        self.way = unit(
            self.blurred(self.point[self.after] - self.point[self.before], 2 * self.noise)
        )
        self._scan, left = Scan(line, ROWS / step, inks), left_of(self.way)
        sides = [
            self.covers(self.point + side * left * (0.3 + self.noise), self.ink) for side in (1, -1)
        ]
        self.side = sides[0] * 1 - sides[1]
        self.normal = left * self.side  # inward; zero where it is not known
        self.shows = ~(sides[0] & sides[1])  # subpaths that overlap hide each other's edges

    def covers(self, points: Array, ink: Array) -> Array:
        return self._scan.covers(points * ROWS, ink)

    def blurred(self, values: Array, spread: Array) -> Array:
        """Blur along the rings, with this standard deviation in steps."""
        for done in range(int(np.ceil(2 * spread.max() ** 2))):
            weight = np.clip(2 * spread**2 - done, 0, 1) / 4
            values = values + weight * (values[self.before] + values[self.after] - 2 * values)
        return values

    def onward(self, samples: Array, steps: Array) -> Array:
        ring = self.ring[samples]
        first = self.starts[ring]
        return first + (samples - first + steps.astype(np.intp)) % self.counts[ring]

    def flanks(self, marked: Array) -> Array:
        """Return (2, samples): the marked ones before and after each on its ring, or itself."""
        own, found = np.arange(len(marked)), np.append(np.flatnonzero(marked), 0)
        first, stop = (found[:-1].searchsorted(self.starts[self.ring + k]) for k in (0, 1))
        last = np.cumsum(marked) - 1
        both = np.where(last < first, stop - 1, last), np.where(last + 1 < stop, last + 1, first)
        return np.where(marked | (first == stop), own, found[np.array(both)])

    def spread(self, seeds: Array, walls: Array) -> Array:
        """Mark the samples that are reached from a seed, along the ring and up to a wall."""
        stretch = np.where(walls[before := self.flanks(walls)[0]], before, self.starts[self.ring])
        return (np.bincount(stretch, seeds & ~walls)[stretch] > 0) & ~walls
