"""Worn chains as evenly spaced points. Lengths are in grains, and each chain has its own origin."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ....batch import places, ragged
from ....batch.curves import Curves
from ....batch.flatten import edge_counts, flatten
from ....batch.plane import dot
from ....batch.ragged import Array
from ...model.track import Track, localized, quantized, ring_order
from ...reading.roughness import Wear
from .stairs import onto_slope, whole_treads

SPACING = 0.5  # in grains
FEWEST = 12  # samples of a chain
CROWDED = 2.5  # grains between two sides,
CROWDED_WEIGHT = 0.4  # and what their samples then count for
_WEDGE_STEPS = (10, 14, 19, 25, 32)
_FLATNESS = 0.02  # in grains


class Samples:
    """A position counts samples from a chain's first. On a ring it may run past either end."""

    def __init__(self, source: Curves, wear: Wear) -> None:
        source, grain = whole_treads(source, wear.pixel > 0), wear.grain
        self.source, self.grain, self.closed = source, grain, source.closed
        self.noise, self.blur, self.tolerance = (
            length / grain for length in (wear.noise, wear.blur, wear.tolerance)
        )
        self.path, self.rolls = wear.path - wear.path.min(), wear.rolls
        self._edges = edge_counts(source, _FLATNESS * grain)
        page, starts, self._firsts = flatten(source, self._edges)
        points = localized(page, starts, grain)
        self._origin = page[starts[:-1]] - points[starts[:-1]] * grain
        self._order = ring_order(points, starts, self.closed)
        self._track = track = Track.of(points[self._order], starts, self.closed)
        self._begin = track.s[track.lap[0]]
        length = track.s[track.lap[1]] - self._begin
        self.steps = np.maximum(np.rint(length / SPACING), FEWEST).astype(np.intp)
        self.spacing = length / self.steps
        self.counts = self.steps + ~self.closed
        self.starts, self.chain = ragged.offsets(self.counts), ragged.owners(self.counts)
        self.position = ragged.ranges(0, self.counts)
        self.points = track.at(self._distance(self.chain, self.position))
        if len(stepped := np.flatnonzero((wear.pixel > 0)[self.chain])):
            chain = self.chain[stepped]
            vertex, share = track.edge_at(self._distance(chain, self.position[stepped]))
            edge = np.searchsorted(self._firsts, self._order[vertex], "right") - 1
            pixel = np.where(wear.pixel > 0, wear.pixel, 1)
            self.points[stepped] += onto_slope(source, pixel, edge, share) * (pixel / grain)[chain]
        self.weights = self.spacing[self.chain] * np.where(self._crowded(), CROWDED_WEIGHT, 1)

    def _crowded(self) -> Array:
        """Mark the samples inside a wedge, where blur mixes its two sides."""
        crowded = np.zeros(len(self.points), bool)
        for steps in _WEDGE_STEPS:
            later = self.index(self.chain, self.position + steps)
            away = self.points[later] - self.points
            near = (dot(away, away) < CROWDED**2) & (self.steps > 3 * steps)[self.chain]
            near &= self.closed[self.chain] | (later - np.arange(len(later)) == steps)
            crowded[later[near]] = crowded[near] = True
        return crowded

    def _distance(self, chain: Array, position: Array) -> Array:
        steps = self.steps[chain]
        position = np.where(self.closed[chain], position % steps, np.clip(position, 0, steps))
        return self._begin[chain] + quantized(position * self.spacing[chain])

    def index(self, chain: Array, position: Array) -> Array:
        count = self.counts[chain]
        inside = np.where(self.closed[chain], position % count, np.clip(position, 0, count - 1))
        return self.starts[chain] + inside

    def between(self, chain: Array, low: Array, high: Array) -> tuple[Array, Array, Array]:
        """Return the samples from `low` up to `high`, each one's range, and the ranges' starts."""
        owner = ragged.owners(high - low)
        index = self.index(chain[owner], ragged.ranges(low, high - low))
        return index, owner, ragged.offsets(high - low)

    def nearest(self, chain: Array, low: Array, high: Array, points: Array) -> Array:
        """Return the position from `low` up to `high` that is nearest to each point."""
        index, owner, starts = self.between(chain, low, high)
        away = self.points[index] - points[owner]
        return low + ragged.argmax(-dot(away, away), starts) - starts[:-1]

    def place_of(self, chain: Array, low: Array, high: Array, points: Array) -> Array:
        """The same, to a fraction of a step."""
        position = self.nearest(chain, low, high, points)
        back, here, on = (self.points[self.index(chain, position + k)] for k in (-1, 0, 1))
        share = 2 * dot(points - here, on - back) / (dot(on - back, on - back) + 1e-12)
        return position + quantized(np.clip(share, -0.49, 0.49))

    def smoothed(self, values: Array, rounds: int, reach: int) -> Array:
        """Blur a value of each sample. Open ends keep theirs."""
        room = np.minimum(self.position, self.steps[self.chain] - self.position)
        step = np.where(self.closed[self.chain], reach, np.minimum(room, reach))
        before, after = (self.index(self.chain, self.position + k) for k in (-step, step))
        for _ in range(rounds):
            values = (values[before] + values[after] + 2 * values) * 0.25
        return values

    def on_page(self, curves: Curves) -> Curves:
        """Return the chains, given in grains and with positions for places."""
        chain = curves.chain
        distance = self._distance(np.tile(chain, 2), curves.placed.ravel())
        vertex, share = self._track.edge_at(distance)
        position = self._order[vertex] + np.floor(share * 2**20) / 2**20
        place = places.of_vertices(self.source, self._edges, self._firsts, position)
        cubics = curves.cubics * self.grain[chain] + self._origin[chain]
        return replace(curves, cubics=cubics, places=place.reshape(2, -1))
