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
from ..geometry.ragged import Array
from .rings import ROWS, Cover, scaled

STEPS, THIN = 10, 0.15  # so many lie across a line, but for this share of even thinner ones
MOST_SAMPLES = 850_000  # of all sheets together, which bounds the memory


class Inks(NamedTuple):
    rings: Curves
    ink: Array  # (rings,) ascending
    grain: Array  # (rings,) how worn a picture's ring is; 0 in a path
    sheet: Array  # (inks,) ascending
    even_odd: Array  # (inks,) its fill rule
    by_hand: Array  # (inks,) it is a pencil's, whose width surely varies


def _steps(inks: Inks) -> Array:
    """Return each sheet's step, from how long slanting rows stay in its ink."""
    sheet, lengths = inks.sheet[inks.ink], inks.rings.lengths()
    length = np.bincount(sheet, lengths) + NO_LENGTH
    gap = length / (200 + np.bincount(sheet, inks.rings.counts))
    cover = Cover(scaled(inks.rings, np.exp(0.4j) / gap[sheet]), inks.ink, inks.even_odd)
    spans = np.diff(cover.keys.imag)[::2] / ROWS
    starts = inks.sheet[cover.ink[::2]].searchsorted(range(len(gap) + 1))
    step = gap * ragged.quantile(spans, spans > 1e-6, starts, THIN) / STEPS
    grain = np.bincount(sheet, inks.grain * lengths) / length
    furthest = np.maximum.reduceat(np.abs(inks.rings.first_points), ragged.starts_of(sheet)[:-1])
    step = np.maximum(np.where(step, step, gap), np.maximum(grain, furthest / MOST_SAMPLES))
    return step * max(1, (length / step).sum() / MOST_SAMPLES)


class Outline:
    """Arrays are (samples,), but for each ink's `step` and each ring's `starts`."""

    def __init__(self, inks: Inks) -> None:
        self.inks, self.step = inks, _steps(inks)[inks.sheet]
        self.cover = Cover(scaled(inks.rings, 1 / self.step[inks.ink]), inks.ink, inks.even_odd)
        counts = np.maximum(np.rint(self.cover.line.length), 3).astype(np.intp)
        self.starts, self.ring = ragged.offsets(counts), ragged.owners(counts)
        self.before, self.after = ragged.neighbours(self.starts, counts > 0)
        self.ink = ink = inks.ink[self.ring]
        self.noise = noise = np.maximum(inks.grain[self.ring] / self.step[ink], inks.by_hand[ink])
        point = self.cover.line.at(self.ring, (ragged.ranges(0, counts) + 0.5) / counts[self.ring])
        self.point = point = self.blurred(point, noise)
        self.way = unit(self.blurred(point[self.after] - point[self.before], 2 * noise))
        left, right = self.cover.has(point + left_of(self.way) * (0.3 + noise) * [[1], [-1]], ink)
        self.side, self.shows = left * 1 - right, ~(left & right)  # an overlap hides edges
        self.normal = left_of(self.way) * self.side  # inward; zero where it is not known

    def blurred(self, values: Array, deviation: Array) -> Array:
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
        before = self.flanks(walls)[0]
        stretch = np.where(walls[before], before, self.starts[self.ring])
        return (np.bincount(stretch, seeds & ~walls)[stretch] > 0) & ~walls
