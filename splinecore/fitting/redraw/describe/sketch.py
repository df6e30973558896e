"""A description with its geometry: the line or circle of each span, and how it meets the next."""

from __future__ import annotations

import numpy as np

from ....batch import ragged
from ....batch.ragged import Array
from ..primitives import Moments, Shapes
from .samples import Samples
from .spans import ARC, GAP, Spans

BLUR = 0.75  # grains at each end of a span that a corner's blur reaches
OVERSHOOT = 0.05  # or this share of it, by which it may run on into its neighbour
HELD = 1e8  # the weight of an open end, which has to stay where it is


class Sketch:
    """Arrays are (spans,). What concerns a joint is about the span's start."""

    def __init__(self, samples: Samples, spans: Spans) -> None:
        self.samples = samples
        self.chain, self.low, self.high, self.kind, self.cost = (np.array(c) for c in spans)
        self.corner = np.zeros(len(self.chain), bool)
        self.fillet = np.zeros(len(self.chain), bool)  # known to be an arc between two lines
        self._link()
        self.shapes = Shapes(
            *(np.zeros(len(self.chain), kind) for kind in (complex, complex, float))
        )
        self.refit(np.arange(len(self.chain)))

    def _link(self) -> None:
        self.starts = np.append(np.flatnonzero(np.diff(self.chain, prepend=-1)), len(self.chain))
        closed = self.samples.closed[self.chain[self.starts[:-1]]]
        self.before, self.after = ragged.neighbours(self.starts, closed)
        self.opens, self.ends = np.zeros((2, len(self.chain)), bool)
        self.opens[self.starts[:-1][~closed]] = self.ends[self.starts[1:][~closed] - 1] = True

    def keep(self, mask: Array) -> None:
        """Keep the spans that are marked or listed. Every chain must keep one."""
        for name in ("chain", "low", "high", "kind", "cost", "corner", "fillet"):
            setattr(self, name, getattr(self, name)[mask])
        self.shapes = self.shapes.take(mask)
        self._link()

    @property
    def noise(self) -> Array:
        return self.samples.noise[self.chain]

    @property
    def length(self) -> Array:
        return (self.high - self.low) * self.samples.spacing[self.chain]

    @property
    def straight(self) -> Array:
        return (self.kind != GAP) & (self.kind < ARC)

    def point(self, spans: Array | slice, position: Array) -> Array:
        return self.samples.points[self.samples.index(self.chain[spans], position)]

    def reach(self, spans: Array, later: Array) -> tuple[Array, Array]:
        """Return the `low` and `high` of later spans, counted on from these round a ring."""
        low, steps = self.low[later], self.samples.steps[self.chain[spans]]
        laps = -((low - self.high[spans]) // steps) * self.samples.closed[self.chain[spans]] * steps
        return low + laps, self.high[later] + laps

    def core(
        self, spans: Array, low: Array, high: Array, held: Array
    ) -> tuple[Array, Array, Array]:
        """Return the points, starts and weights of stretches, less what blur reaches.

        `held` marks, as (2, stretches), the ends that are a chain's own.
        """
        spacing = self.samples.spacing[self.chain[spans]]
        trim = (
            np.clip(BLUR / spacing, OVERSHOOT * (high - low), (high - low) / 5).astype(np.intp)
            * ~held
        )
        index, _, starts = self.samples.between(self.chain[spans], low + trim[0], high - trim[1])
        weights = self.samples.weights[index]
        weights[starts[:-1][held[0]]] = weights[starts[1:][held[1]] - 1] = HELD
        return self.samples.points[index], starts, weights

    def moments(self, spans: Array) -> tuple[Array, Moments]:
        held = np.array([self.opens[spans], self.ends[spans]])
        return Moments.of(*self.core(spans, self.low[spans], self.high[spans], held))

    def circles(
        self, spans: Array, low: Array, high: Array, middle: Array, sums: Moments
    ) -> Shapes:
        centre, reach = (low + high) >> 1, np.maximum(ragged.quotient(high - low, 5), 1)
        forward = self.point(spans, centre + reach) - self.point(spans, centre - reach)
        return sums.circles(middle, self.point(spans, centre), forward)

    def refit(self, spans: Array) -> None:
        if not len(spans):
            return
        (middle, sums), low, high = self.moments(spans), self.low[spans], self.high[spans]
        forward = self.point(spans, high) - self.point(spans, low - 1)
        shapes = Shapes(middle, sums.line_direction(forward), np.zeros(len(spans)))
        arcs = np.flatnonzero((self.kind[spans] == ARC) & (high - low >= 3))
        circles = self.circles(spans[arcs], low[arcs], high[arcs], middle[arcs], sums.take(arcs))
        shapes.put(arcs, circles)
        self.shapes.put(spans, shapes)
