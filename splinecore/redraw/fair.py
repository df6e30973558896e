"""The curves among the lines: their points without the noise, and the lines that belong to them."""

from dataclasses import replace

import numpy as np

from ..geometry import ragged
from ..geometry.features import is_level
from ..geometry.plane import norm, turn
from ..geometry.ragged import Array
from . import prices
from .joints import meeting
from .manner import Manner
from .sketch import BEND, Sketch

_NARROWEST = 2  # samples, on each side of a bend's middle; fewer show no circle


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
    sides, way = np.array(sketch.neighbours), sketch.shapes.direction
    # Two lines at a slight angle stand for the bend that they are chords of.
    angle = np.abs(turn(way, way[sides]))
    chords = 2 * angle / (sketch.length + sketch.length[sides]) * (angle < prices.BLUNT)
    bend = np.where(sketch.lines[sides], chords, sketch.shapes.curvature[sides]) * sketch.flows
    gentlest = np.where(bend != 0, np.abs(bend), np.inf).min(axis=0)
    eased = is_level(sketch.shapes.direction, prices.NEARLY_LEVEL) * 1 + ~sketch.flows.all(axis=0)
    needed = prices.BOW * prices.BOW_EASED**eased
    flat = (sketch.length < prices.SHORT_LINE) | (sketch.length**2 * gentlest < 8 * needed)
    flat |= manner.freehand[sketch.chain] & (sketch.length < prices.LONG)
    flat &= sketch.lines & sketch.flows.any(axis=0)
    return sketch.merged(np.ones(len(flat), bool), np.where(flat, BEND, sketch.kind))


def with_bends(sketch: Sketch) -> Sketch:
    """Put a bend between two lines that flow into each other, as wide as their tip is cut off."""
    between = sketch.lines[np.array(sketch.neighbours)].all(axis=0) & sketch.flows.all(axis=0)
    sketch = sketch.merged(~between | (sketch.counts >= 2 * _NARROWEST), sketch.kind)
    (before, after), samples, way = sketch.neighbours, sketch.samples, sketch.shapes.direction
    needed = sketch.lines & sketch.lines[after] & sketch.flows[1]
    one, half = np.flatnonzero(needed), np.zeros(len(needed), np.intp)
    tip, found, apex = meeting(sketch, one, after[one])
    cut = norm(tip - samples.at(sketch.chain[one], apex)) * found
    width = cut / np.tan(np.abs(turn(way[one], way[after[one]])) / 4 + 1e-9) / prices.SPACING
    room = np.minimum(sketch.counts[one], sketch.counts[after[one]]) / 3
    half[one] = np.minimum(np.maximum(width + 0.5, _NARROWEST), room)

    spans = np.repeat(np.arange(len(needed)), 1 + needed)
    new = np.diff(spans, prepend=-1) == 0
    line = sketch.low + half[before] * sketch.flows[0], sketch.high - half
    bend = sketch.high - half, sketch.high + half
    low, high = np.where(new, np.array(bend)[:, spans], np.array(line)[:, spans])
    sketch = sketch.take(spans)
    kind, corner = np.where(new, BEND, sketch.kind), sketch.corner * ~new
    return replace(sketch, low=low, high=high, kind=kind, corner=corner).refitted(new)
