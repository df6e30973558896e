"""Where the spans of a sketch would cross, if they ran on."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry.plane import norm, turn
from ..geometry.ragged import Array
from . import prices
from .sketch import Sketch


class Meeting(NamedTuple):
    """Where pairs of spans cross, once they are extended."""

    tip: Array
    found: Array  # they do cross
    apex: Array  # the position nearest to the tip, counted as in the earlier span
    into: Array  # their directions at the tip
    out: Array
    cut: Array  # how far the tip is from the apex

    @property
    def angle(self) -> Array:
        return np.abs(turn(self.into, self.out)) * self.found

    @property
    def cut_per_radius(self) -> Array:
        return 1 / np.maximum(np.cos(self.angle / 2), 0.12) - 1 + 1e-9

    @property
    def radius(self) -> Array:
        return self.cut / self.cut_per_radius


def meeting(sketch: Sketch, one: Array, other: Array, gap: Array | int = 0) -> Meeting:
    """`gap` counts the samples between them."""
    samples, chain, begin = sketch.samples, sketch.chain[one], sketch.high[one]
    a, b = sketch.shapes.take(one), sketch.shapes.take(other)
    tip = a.meeting(b, (samples.at(chain, begin - 1) + samples.at(chain, begin + gap)) / 2)
    found = np.maximum(np.abs(a.offset(tip)), np.abs(b.offset(tip))) < 1e-3
    # A corner may take over up to half of a span.
    low = begin - np.minimum((sketch.counts[one] - 1) >> 1, 8)
    high = begin + gap + np.minimum((sketch.counts[other] - 1) >> 1, 8) + 1
    apex = samples.nearest(chain, low, high, tip)
    cut = norm(tip - samples.at(chain, apex))
    return Meeting(tip, found, apex, a.tangent(tip), b.tangent(tip), cut)


def tip_reach(sketch: Sketch, one: Array, other: Array) -> Array:
    """Return how far a tip may stand out from the samples: as far as blur can have cut it back."""
    samples = sketch.samples
    scanned = samples.steps * samples.spacing < prices.DENSE * samples.source.counts
    sure = scanned[sketch.chain[one]] | sketch.lines[one] & sketch.lines[other]
    return np.where(sure, prices.SURE_TIP, prices.CURVE_TIP)
