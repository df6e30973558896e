"""Give lines a second hearing, away from the blur at their ends."""

import numpy as np

from ..geometry.circles import Moments
from ..geometry.plane import turn
from ..geometry.ragged import Array
from . import prices
from .sketch import LINE, Sketch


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
