"""The curves among the lines: their points without the noise, and the lines that belong to them."""

from dataclasses import replace

import numpy as np

from ....batch import ragged
from ....batch.ragged import Array
from ... import prices
from ...reading.features import is_level
from ..describe.sketch import BEND, Sketch
from .manner import Manner


def denoised(sketch: Sketch) -> Array:
    """Return the samples moved onto their spans, with the broad part of what those missed."""
    samples = sketch.samples
    index, span, _ = samples.between(sketch.chain, sketch.low, sketch.high)
    points, calm = samples.points.copy(), np.zeros(len(samples.points))
    points[index] = sketch.shapes.take(span).foot(points[index])
    along, (leaves, arrives) = ragged.ranges(0, sketch.counts), sketch.flows
    calm[index] = (leaves[span] | (along >= 2)) & (
        arrives[span] | (sketch.counts[span] - along > 2)
    )
    missed = samples.smoothed(samples.smoothed((samples.points - points) * calm, 2), 6, 2)
    return points + (samples.smoothed(points, 2) - points) * calm + missed


def without_flats(sketch: Sketch, manner: Manner) -> Sketch:
    """Give to the curves each line that is only a flat part of one.

    A line is meant if the bends that it flows into would plainly have bowed it.
    """
    bend = sketch.shapes.curvature[np.array(sketch.neighbours)] * sketch.flows
    gentlest = np.where(bend != 0, np.abs(bend), np.inf).min(axis=0)
    needed = (
        prices.BOW
        * np.where(bend.prod(axis=0) < 0, prices.BOW_S, 1)
        * np.where(is_level(sketch.shapes.direction, prices.SLIGHT / 4), prices.BOW_LEVEL, 1)
    )
    needed *= np.where(sketch.flows.all(axis=0), 1, prices.BOW_ONE)
    flat = (sketch.length < prices.SHORT_LINE) | (sketch.length**2 * gentlest < 8 * needed)
    flat |= manner.freehand[sketch.chain] & (sketch.length < prices.LONG)
    flat &= sketch.lines & sketch.flows.any(axis=0)
    sketch = sketch.merged(flat | ~flat, np.where(flat, BEND, sketch.kind))

    # Two lines need a bend between them to flow into each other.
    (before, after), every = sketch.neighbours, np.arange(len(flat))
    needed = sketch.lines & sketch.lines[after] & sketch.flows[1]
    low, high = sketch.low + 2 * (needed[before] & sketch.flows[0]), sketch.high - 2 * needed
    sketch = replace(sketch, low=low, high=high).take(np.repeat(every, 1 + needed))
    new = np.zeros(len(sketch.kind), bool)
    new[np.cumsum(1 + needed)[needed] - 1] = True
    low, high = np.where(new, [sketch.high, sketch.high + 4], [sketch.low, sketch.high])
    kind, corner = np.where(new, BEND, sketch.kind), sketch.corner * ~new
    return replace(sketch, low=low, high=high, kind=kind, corner=corner).refitted(new)
