"""The strokes of a sketch: lines, true arcs and free curves, and the nodes at which they meet."""

from __future__ import annotations

import numpy as np

from ....batch import ragged
from ....batch.plane import dot
from ....batch.ragged import Array
from ..describe.sketch import Sketch
from ..judge.joints import meeting

LEAD_IN = 0.25  # the share of a line that a free curve may take to ease out of it


class Strokes:
    """Arrays are (strokes,), in order. A stroke is a line, or a curve between lines and corners."""

    def __init__(self, sketch: Sketch, begins: Array) -> None:
        self.sketch, self.first = sketch, np.flatnonzero(begins)
        self.chain, self.straight = sketch.chain[self.first], sketch.straight[self.first]
        self.starts = np.append(np.flatnonzero(np.diff(self.chain, prepend=-1)), len(self.chain))
        self.closed = sketch.samples.closed[self.chain[self.starts[:-1]]]
        self.before, self.after = ragged.neighbours(self.starts, self.closed)
        self.opens, self.ends = sketch.opens[self.first], np.zeros(len(self.first), bool)
        self.ends[self.starts[1:][~self.closed] - 1] = True
        self.last = sketch.before[self.first[self.after]]
        self.last[self.ends] = (
            sketch.starts[np.searchsorted(sketch.starts, self.first[self.ends], "right")] - 1
        )
        self.low = sketch.low[self.first]
        lone = self.first == self.last
        self.high = np.where(lone, sketch.high[self.first], sketch.reach(self.first, self.last)[1])
        self.corner = sketch.corner[self.first]
        self.flows = ~np.array([self.corner | self.opens, self.corner[self.after] | self.ends])

    def line_directions(self, curves: Array) -> Array:
        """Return (2, curves): those of the lines that they flow from and into, or zero."""
        lines = self.first[np.array([self.before[curves], self.after[curves]])]
        return self.sketch.shapes.direction[lines] * self.flows[:, curves]

    def _corner_points(self, corners: Array) -> Array:
        sketch, span = self.sketch, self.first[corners]
        point = meeting(sketch, sketch.before[span], span).point
        for side in map(sketch.shapes.take, (sketch.before[span], span)):
            # Rounding is not to tilt a level line.
            on_line = (side.curvature == 0) & (np.abs(side.offset(point)) < 1e-3)
            np.copyto(point.real, side.point.real, where=on_line & (side.direction.real == 0))
            np.copyto(point.imag, side.point.imag, where=on_line & (side.direction.imag == 0))
        return point

    def _tangent_points(self, joints: Array, guess: Array, circular: Array) -> Array:
        """A true arc leaves its line where it touches it, and a free curve a little earlier."""
        sketch, is_line, span = self.sketch, self.straight[joints], self.first[joints]
        line, arc = np.where(is_line, [span, sketch.before[span]], [sketch.before[span], span])
        along, bend = sketch.shapes.take(line), sketch.shapes.take(arc)
        bend.curvature[np.abs(bend.curvature) < 1e-9] = 1e-9
        outward = along.direction * np.where(is_line, -1, 1)
        touch, end = (dot(point - along.point, outward) for point in (bend.centre, guess))
        lead = np.minimum(LEAD_IN * sketch.length[line], sketch.length[arc] / 2)
        eased = np.maximum(np.clip(touch - lead / 3, end - lead, end), 0.1)
        exact = circular[np.where(is_line, self.before[joints], joints)]
        return along.point + outward * np.where(exact, touch, eased)

    def nodes(self, circular: Array) -> tuple[Array, Array]:
        """Return (2, strokes): the points and the positions at which each begins and ends."""
        sketch, span, earlier = self.sketch, self.first, self.sketch.before[self.first]
        back = self.low - (sketch.reach(earlier, span)[0] - sketch.high[earlier])
        point = (sketch.point(span, back - 1) + sketch.point(span, self.low)) / 2
        if len(corners := np.flatnonzero(self.corner)):
            point[corners] = self._corner_points(corners)
        joints = np.flatnonzero(self.flows[0])
        point[joints] = self._tangent_points(joints, point[joints], circular)
        point[self.opens] = sketch.point(span, 0 * span)[self.opens]

        # Each node keeps to the near halves of its two spans, so that the nodes stay in order.
        sizes, steps = sketch.high - sketch.low, sketch.samples.steps[self.chain]
        low, high = back - ((sizes[earlier] - 1) >> 1), self.low + (sizes[span] >> 1) + 1
        begin = sketch.samples.place_of(self.chain, np.minimum(low, high - 1), high, point)
        begin[self.opens] = 0
        lap = self.after == np.arange(len(span))
        end = np.where(
            self.ends, steps, begin + np.where(lap, steps, (begin[self.after] - begin) % steps)
        )
        last_point = np.where(self.ends, sketch.point(span, steps), point[self.after])
        return np.array([point, last_point]), np.array([begin, end])
