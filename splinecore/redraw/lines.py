"""Which spans are lines, and which are only the flat parts of curves."""

from dataclasses import replace

import numpy as np

from ..geometry.circles import Moments
from ..geometry.plane import is_level, norm, turn
from ..geometry.ragged import Array
from . import prices
from .corners import Style, meeting
from .sketch import BEND, LINE, Sketch

_NARROWEST = 2  # samples, on each side of a bend's middle; fewer show no circle


def _as_line(sums: Moments) -> Array:
    """Along a long line, wear has many chances to look like a bend."""
    error = sums.line_error()
    return (
        np.maximum(error / (1 + (sums.n / prices.LONG_LINE) ** 2), error - prices.LOUDEST * sums.n)
        + prices.LINE
    )


def _joined_pairs(sketch: Sketch) -> Sketch:
    """Make one line of each two neighbours that can be one."""
    (before, after), direction = sketch.neighbours, sketch.shapes.direction
    flat = sketch.length * np.abs(sketch.shapes.curvature) < prices.FLAT
    in_line = np.abs(turn(direction, direction[after])) < prices.FLAT
    one = np.flatnonzero(flat & flat[after] & in_line & (after != np.arange(len(after))))
    (middle, a), (later, b) = sketch.moments(one, 0), sketch.moments(after[one], 0)
    extra = np.full(len(after), np.inf)
    extra[one] = _as_line(a.merged(b, later - middle)[1])
    for spans, sums in ((one, a), (after[one], b)):
        as_bend = sums.circle_error() + prices.ARC
        extra[one] -= np.where(sketch.lines[spans], _as_line(sums), as_bend)
    joins = (extra < 0) & ((extra < extra[before]) | sketch.open_ends[0]) & (extra <= extra[after])
    if not joins.any():
        return sketch
    return sketch.merged(~joins[before] | sketch.open_ends[0], np.where(joins, LINE, sketch.kind))


def straighten(sketch: Sketch) -> Sketch:
    for _ in range(prices.ROUNDS):
        sketch, last = _joined_pairs(sketch), sketch
        if sketch is last:
            break
    flat = ~sketch.lines & (sketch.length * np.abs(sketch.shapes.curvature) < 2 * prices.FLAT)
    sums = sketch.moments(np.flatnonzero(flat), 0)[1]
    flat[flat] = _as_line(sums) < sums.circle_error() + prices.ARC
    return sketch.merged(np.ones(len(flat), bool), np.where(flat, LINE, sketch.kind))


def without_flats(sketch: Sketch, style: Style) -> Sketch:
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
    flat |= style.freehand[sketch.chain] & (sketch.length < prices.LONG)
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
