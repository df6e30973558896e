"""Worn chains as evenly spaced points, and the way back from those to the page."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry import ragged
from ..geometry.circles import Moments
from ..geometry.curves import Curves
from ..geometry.plane import dot
from ..geometry.polylines import Polyline
from ..geometry.ragged import Array
from ..geometry.track import Track, quantized
from ..proof.tolerances import FLATNESS
from . import prices

HELD = 1e8  # the weight of an open end, which has to stay where it is


class Samples:
    """A position counts samples from a chain's first. On a ring it may run past either end."""

    def __init__(self, source: Curves, grain: Array, path: Array) -> None:
        self.source, self.grain, self.closed = source, grain, source.closed
        self.path = np.unique(path, return_inverse=True)[1]
        self._line = line = Polyline.within(source, FLATNESS * grain)
        self._track = track = Track.along(line, grain)
        self.origin = track.origin
        self._begin = track.s[track.lap[0]]
        length = track.s[track.lap[1]] - self._begin
        self.steps = np.maximum(np.rint(length / prices.SPACING), prices.FEWEST_SAMPLES).astype(int)
        self.spacing, self.counts = length / self.steps, self.steps + ~self.closed
        self.starts, self.chain = ragged.offsets(self.counts), ragged.owners(self.counts)
        self.position = ragged.ranges(0, self.counts)
        self._room = np.minimum(self.position, np.repeat(self.steps, self.counts) - self.position)
        self.points = track.at(self._distance(self.chain, self.position))

    def _distance(self, chain: Array, position: Array) -> Array:
        steps = self.steps[chain]
        position = np.where(self.closed[chain], position % steps, np.clip(position, 0, steps))
        return self._begin[chain] + quantized(position * self.spacing[chain])

    def index(self, chain: Array, position: Array) -> Array:
        count = self.counts[chain]
        if self.closed.all():
            return self.starts[chain] + position % count
        inside = np.where(self.closed[chain], position % count, np.clip(position, 0, count - 1))
        return self.starts[chain] + inside

    def at(self, chain: Array, position: Array) -> Array:
        return self.points[self.index(chain, position)]

    def between(self, chain: Array, low: Array, high: Array) -> tuple[Array, Array, Array]:
        """Return the samples from `low` up to `high`, each one's range, and the ranges' starts."""
        owner = ragged.owners(high - low)
        index = self.index(chain[owner], ragged.ranges(low, high - low))
        return index, owner, ragged.offsets(high - low)

    def moments(self, chain: Array, low: Array, high: Array) -> tuple[Array, Moments]:
        index, owner, starts = self.between(chain, low, high)
        return Moments.of(self.points[index], starts, self.spacing[chain][owner])

    def nearest(self, chain: Array, low: Array, high: Array, points: Array) -> Array:
        """Return the position from `low` up to `high` that is nearest to each point."""
        index, owner, starts = self.between(chain, low, high)
        away = self.points[index] - points[owner]
        return low + ragged.argmax(-dot(away, away), starts) - starts[:-1]

    def place_of(self, chain: Array, low: Array, high: Array, points: Array) -> Array:
        """The same, to a fraction of a step."""
        position = self.nearest(chain, low, high, points)
        back, here, on = (self.at(chain, position + k) for k in (-1, 0, 1))
        share = 2 * dot(points - here, on - back) / (dot(on - back, on - back) + 1e-12)
        return position + quantized(np.clip(share, -0.49, 0.49))

    def smoothed(self, values: Array, rounds: int, reach: int = 1) -> Array:
        """Blur a value of each sample. Open ends keep theirs."""
        near = np.flatnonzero(self._room <= reach)
        chain, position = self.chain[near], self.position[near]
        step = np.where(self.closed[chain], reach, self._room[near])
        before, after = (self.index(chain, position + k) for k in (-step, step))
        for _ in range(rounds):
            sides = np.empty_like(values)
            np.add(values[: -2 * reach], values[2 * reach :], out=sides[reach:-reach])
            sides[near] = values[before] + values[after]
            sides += 2 * values
            values = np.multiply(sides, 0.25, out=sides)
        return values

    def on_page(self, curves: Curves) -> Curves:
        """Return the chains, given in grains and with positions for places."""
        chain, opens = curves.chain, ~self.closed
        distance = self._distance(np.tile(chain, 2), curves.placed.ravel())
        place = self._line.place_at(*self._track.edge_at(distance))
        cubics = curves.cubics * self.grain[chain] + self.origin[chain]
        cubics[0, curves.starts[:-1][opens]] = self.source.first_points[opens]
        cubics[3, curves.starts[1:][opens] - 1] = self.source.last_points[opens]
        return replace(curves, cubics=cubics, places=place.reshape(2, -1)).straightened()
