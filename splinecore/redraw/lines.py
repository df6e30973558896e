"""Which spans are lines, and which are only the flat parts of curves."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry.circles import Moments
from ..geometry.plane import cross, times, turn
from ..geometry.ragged import Array
from . import prices
from .meetings import meeting
from .models import Evidence, decide
from .sketch import BEND, LINE, Sketch
from .style import of_chains, path_mean

_NARROWEST = 2  # samples, on each side of a bend's middle; fewer show no circle


def _as_line(sums: Moments) -> Array:
    """Along a long line, wear has many chances to look like a bend."""
    error = sums.line_error()
    excused = error / (1 + (sums.n / prices.LONG_LINE) ** 2)
    return np.maximum(excused, error - prices.LOUDEST * sums.n) + prices.LINE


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


def _tilt(way: Array) -> Array:
    """Return the angle from level or upright."""
    return np.abs(np.angle(times(way, way) ** 2)) / 4


def _nearest_slant(sketch: Sketch, lines: Array) -> Array:
    """Return each line's angle to the one in its path that is most nearly parallel or square."""
    slant = np.angle(sketch.shapes.direction[lines]) % (np.pi / 2)
    path = sketch.samples.path[sketch.chain[lines]]
    order = np.lexsort((slant, path))
    gaps = np.where(np.diff(path[order]) == 0, np.diff(slant[order]), 1)
    return np.minimum(np.append(gaps, 1), np.append(1, gaps))[np.argsort(order)]


def maybe_lines(sketch: Sketch) -> Array:
    return np.flatnonzero(sketch.length * np.abs(sketch.shapes.curvature) < prices.SHARP)


def line_evidence(sketch: Sketch, style: Evidence, spans: Array) -> Evidence:
    """Return what tells a line that was meant from the flat part of a curve."""
    sums, (_, way, curvature) = sketch.moments(spans, 0)[1], sketch.shapes
    error, length, own = np.abs(sums.line_error()), sketch.length[spans], way[spans]
    bow = cross(own, sums.zr2) / (sums.r4 - sums.r2**2 / sums.n + 1e-9) * length**2 / 4
    tilt, long = _tilt(own), (length > prices.SHORT_LINE) & sketch.lines[spans]
    slant = np.ones(len(spans))
    slant[long] = _nearest_slant(sketch, spans[long])
    sides, outward = np.array(sketch.neighbours)[:, spans], np.array([[-1], [1]]) * np.sign(bow)
    corners = sketch.corner[np.array([spans, sides[1]])]
    corners[sketch.open_ends[:, spans]] = np.pi
    turns = turn(own, way[sides]) * outward
    ends = {
        "corners": corners,
        "turns": turns,
        "stops": corners > 0,
        "bends beside": np.arcsinh(30 * curvature[sides]) * np.sign(bow),
        "lines beside": sketch.lines[sides],
        "lengths beside": np.log(sketch.length[sides]),
        "tilts beside": np.sqrt(_tilt(way[sides])),
    }
    sharper_first = np.diff(corners + np.abs(turns) / 10, axis=0) < 0
    whole = {
        "lines between corners": path_mean(sketch, sketch.lines * (~sketch.flows).sum(axis=0)),
        "flowing": path_mean(sketch, sketch.flows[0] & sketch.flows[1]),
    }
    return {
        "described as a line": sketch.lines[spans],
        "length": np.log(length),
        "errors": np.log(np.array([error, np.abs(sums.circle_error())]) / sums.n + 0.003),
        "bow": np.log(np.abs(bow) + 0.003),
        "tilt, rise and slant": np.log(np.array([tilt, tilt * length / 10, slant]) + 0.003),
        **{name: np.where(sharper_first, both, both[::-1]) for name, both in ends.items()},
        **of_chains({**style, **whole}, sketch.chain[spans]),
    }


def _flats(sketch: Sketch) -> Array:
    """Mark the spans that the bends beside them would have bowed too little for it to show."""
    sides, way = np.array(sketch.neighbours), sketch.shapes.direction
    # Two lines at a slight angle stand for the bend that they are chords of.
    angle = np.abs(turn(way, way[sides]))
    chords = 2 * angle / (sketch.length + sketch.length[sides]) * (angle < prices.FLAT)
    bend = np.where(sketch.lines[sides], chords, sketch.shapes.curvature[sides]) * sketch.flows
    gentlest = np.where(bend != 0, np.abs(bend), np.inf).min(axis=0)
    plain = (_tilt(way) < prices.NEARLY_LEVEL) * 1 + ~sketch.flows.all(axis=0)
    drift = np.where(sketch.samples.closed[sketch.chain], 1, prices.DRIFT)
    return sketch.length**2 * gentlest / 8 < prices.BOW * drift / 2**plain


def without_drift(sketch: Sketch) -> Sketch:
    """In an open stroke, lines that run nearly straight from stop to stop are one."""
    if sketch.closed.all():
        return sketch
    whole, stroke = sketch.joined(~sketch.flows[0], sketch.kind)
    ruled = (np.bincount(stroke, ~sketch.lines) == 0) & ~sketch.samples.closed[whole.chain]
    ruled &= whole.errors(np.arange(len(ruled))) < prices.DRIFTED * whole.length
    return sketch.merged(~(ruled[stroke] & sketch.flows[0]), sketch.kind)


def choose_lines(sketch: Sketch, style: Evidence, favour: float) -> Sketch:
    """Say which spans are lines, and set level those that are. `favour` adds to the log odds."""
    spans, kind = maybe_lines(sketch), sketch.kind.copy()
    line, level = decide("line", line_evidence(sketch, style, spans)) + favour > 0
    # In an open stroke, a straight run from stop to stop is a line.
    line |= (sketch.lines & ~sketch.flows.any(axis=0) & ~sketch.samples.closed[sketch.chain])[spans]
    line &= (sketch.counts >= 3)[spans] | ~sketch.flows[:, spans].any(axis=0)  # room for a bend
    kind[spans] = np.where(line & ~_flats(sketch)[spans], LINE, BEND)
    # A tracer that draws few and long curves rounds the ends of a line off the further.
    usual = (sketch.samples.steps / sketch.samples.source.counts)[sketch.chain]
    cut = np.minimum(prices.ROUNDED_OFF * usual, sketch.counts / 6).astype(np.intp)
    refit = (kind != sketch.kind) | (kind == LINE)
    sketch = replace(sketch, kind=kind).refitted(refit, (cut * (kind == LINE))[refit])
    way = sketch.shapes.direction.copy()
    spans = spans[level & (_tilt(way[spans]) < prices.SLIGHT)]
    spans = spans[sketch.lines[spans] & ~sketch.open_ends[:, spans].any(axis=0)]
    way[spans] = np.rint(way[spans] * 0.5**0.5)
    return replace(sketch, shapes=sketch.shapes._replace(direction=way))


def with_bends(sketch: Sketch) -> Sketch:
    """Put a bend between two lines that flow into each other, as wide as their tip is cut off."""
    between = sketch.lines[np.array(sketch.neighbours)].all(axis=0) & sketch.flows.all(axis=0)
    sketch = sketch.merged(~between | (sketch.counts >= 2 * _NARROWEST), sketch.kind)
    before, after = sketch.neighbours
    needed = sketch.lines & sketch.lines[after] & sketch.flows[1]
    one, half = np.flatnonzero(needed), np.zeros(len(needed), np.intp)
    joints = meeting(sketch, one, after[one])
    width = joints.cut * joints.found / np.tan(joints.angle / 4 + 1e-9) / prices.SPACING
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
