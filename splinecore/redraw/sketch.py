"""What each stage takes and returns: chains as spans of samples, each with its line or circle."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..geometry import ragged
from ..geometry.circles import Moments, Shapes
from ..geometry.ragged import Array
from .samples import HELD, Samples

LINE, BEND, ARC = range(3)  # kinds of span: a bend is part of a free curve, and an arc is true


@dataclass(frozen=True, eq=False)
class Sketch:
    """Arrays are (spans,). The spans cover their chains, in order."""

    samples: Samples
    chain: Array
    low: Array  # the position of its first sample,
    high: Array  # and of the next span's
    kind: Array
    corner: Array  # the turn of the corner at which it starts, or zero
    shapes: Shapes

    @classmethod
    def of(cls, samples: Samples, chain: Array, low: Array, high: Array, kind: Array) -> Sketch:
        blank = Shapes(*(np.zeros(len(chain), dtype) for dtype in (complex, complex, float)))
        return cls(samples, chain, low, high, kind, 0.0 * chain, blank).refitted(chain >= 0)

    def take(self, spans: Array) -> Sketch:
        names = "chain", "low", "high", "kind", "corner"
        columns = {name: getattr(self, name)[spans] for name in names}
        return replace(self, **columns, shapes=self.shapes.take(spans))

    @cached_property
    def starts(self) -> Array:
        return ragged.starts_of(self.chain)

    @cached_property
    def closed(self) -> Array:
        return self.samples.closed[self.chain[self.starts[:-1]]]

    @cached_property
    def neighbours(self) -> tuple[Array, Array]:
        """The span before each, and the one after."""
        return ragged.neighbours(self.starts, self.closed)

    @cached_property
    def open_ends(self) -> Array:
        """(2, spans): its start, and its end, is that of an open chain."""
        ends = np.array([self.low == 0, self.high == self.samples.counts[self.chain]])
        return ends & ~self.samples.closed[self.chain]

    @cached_property
    def flows(self) -> Array:
        """(2, spans): it joins the span before it, and the one after, with no corner."""
        return (np.array([self.corner, self.corner[self.neighbours[1]]]) == 0) & ~self.open_ends

    @cached_property
    def counts(self) -> Array:
        return self.high - self.low

    @cached_property
    def length(self) -> Array:
        return self.counts * self.samples.spacing[self.chain]

    @cached_property
    def lines(self) -> Array:
        return self.kind == LINE

    def core(self, spans: Array, held: float = HELD, cut: Array | int = 0) -> tuple[Array, ...]:
        """Return the points, starts and weights of spans, less the ends that wear has mixed up."""
        chain, counts, ends = self.chain[spans], self.counts[spans], self.open_ends[:, spans]
        trim = np.maximum(np.minimum(counts >> 2, 1), cut) * ~ends
        index, owner, starts = self.samples.between(
            chain, self.low[spans] + trim[0], self.high[spans] - trim[1]
        )
        weights = self.samples.spacing[chain][owner]
        weights[np.append(starts[:-1][ends[0]], starts[1:][ends[1]] - 1)] += held
        return self.samples.points[index], starts, weights

    def moments(self, spans: Array, held: float = HELD) -> tuple[Array, Moments]:
        return Moments.of(*self.core(spans, held))

    def errors(self, spans: Array) -> Array:
        """Return the squared distance of spans from their shapes, summed along them."""
        points, starts, weights = self.core(spans, 0)
        off = self.shapes.take(np.repeat(spans, np.diff(starts))).offset(points)
        return np.add.reduceat(off * off * weights, starts[:-1])

    def refitted(self, mask: Array, cut: Array | int = 0) -> Sketch:
        """Fit the shapes of the marked spans to their samples, but for `cut` at each end."""
        spans, chain, counts = np.flatnonzero(mask), self.chain[mask], self.counts[mask]
        middle, sums = Moments.of(*self.core(spans, cut=cut))
        centre = self.low[spans] + (counts >> 1)
        bent = ~self.lines[spans] & (counts >= 3)
        reach = np.maximum(counts >> (1 + bent), 1)
        forward = self.samples.at(chain, centre + reach) - self.samples.at(chain, centre - reach)
        shapes = Shapes(middle, sums.line_direction(forward), np.zeros(len(spans)))
        near = self.samples.at(chain[bent], centre[bent])
        shapes = shapes.replaced(bent, sums.take(bent).circles(middle[bent], near, forward[bent]))
        return replace(self, shapes=self.shapes.replaced(spans, shapes))

    def merged(self, begins: Array, kind: Array) -> Sketch:
        """Add each span that is not marked to the one before it, and refit what changes.

        `kind` is for all spans. Each chain keeps at least one.
        """
        begins = begins | self.open_ends[0]
        begins[ragged.first_true(begins, self.starts)] = True
        kept = replace(self, kind=kind).take(begins)
        lap, after = self.samples.counts[kept.chain], kept.neighbours[1]
        ends = (after == np.arange(len(lap))) & ~self.samples.closed[kept.chain]
        high = np.where(ends, lap, kept.low + (kept.low[after] - kept.low - 1) % lap + 1)
        changed = (high != kept.high) | (kept.kind != self.kind[begins])
        return replace(kept, high=high).refitted(changed)

    def joined(self, begins: Array, kind: Array) -> tuple[Sketch, Array]:
        """Return the spans `merged` into strokes, and each span's stroke."""
        begins = begins.copy()
        begins[ragged.first_true(begins, self.starts)] = True
        whole, stroke = self.merged(begins, kind), np.cumsum(begins) - 1
        # What comes before a ring's first stroke is the end of its last.
        group = ragged.owners(np.diff(self.starts))
        return whole, np.where(stroke < whole.starts[group], whole.starts[group + 1] - 1, stroke)
