"""The curves that are one circular arc, tangent to the lines that they flow into."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry import ragged
from ..geometry.circles import Shapes, left_of
from ..geometry.plane import cross, dot, from_xy, norm, unit
from ..geometry.ragged import Array
from . import prices
from .sketch import ARC, BEND, LINE, Sketch

_FIRM = 1e10  # the weight of a tangent


def touching(sketch: Sketch, curves: Array) -> tuple[Shapes, Array]:
    """Return the best circles that touch their lines, by Gauss–Newton. Mark those that do."""
    (points, starts, weights), flows = sketch.core(curves), sketch.flows[:, curves]
    sides = [sketch.shapes.take(side[curves]) for side in sketch.neighbours]
    free, owner = sketch.shapes.take(curves), ragged.owners(np.diff(starts))
    sine = cross(sides[0].direction, sides[1].direction)
    unsure = flows.all(axis=0) & (sketch.length[curves] < prices.SHORT_LINE) & (np.abs(sine) > 0.3)
    bend = np.where(np.where(unsure, sine, free.curvature) < 0, -1, 1)
    radius = 1 / np.maximum(np.abs(free.curvature), 1e-5)
    centre = free.point + left_of(free.direction) * (bend * radius)
    for _ in range(prices.ROUNDS):
        away = points - centre[owner]
        outward = unit(away)
        rows = np.array([outward.real, outward.imag, 1 + 0 * weights, norm(away) - radius[owner]])
        system = np.add.reduceat(rows * (rows[:3, None] * weights), starts[:-1], axis=2)
        for side, flowing in zip(sides, flows):
            normal = left_of(side.direction)
            row = np.array([normal.real, normal.imag, -bend, bend * radius - side.offset(centre)])
            system += row[:3, None] * row * (_FIRM * flowing)
        system = system.transpose(2, 0, 1)
        ridge = 1e-14 * np.trace(system, axis1=1, axis2=2)[:, None, None] * np.eye(3)
        x, y, growth = np.linalg.solve(system[:, :, :3] + ridge, system[:, :, 3:])[..., 0].T
        centre, radius = centre + from_xy(x, y), radius + growth
    good = (radius > prices.CUT) & (radius < 1e5)
    for side, flowing, way in zip(sides, flows, (1, -1)):
        touches = np.abs(side.offset(centre) - bend * radius) < 1e-3
        leaves_half = way * dot(centre - side.point, side.direction) > 0.1
        good &= ~flowing | (touches & leaves_half)
    outward = unit(free.point - centre)
    curvature = bend / np.maximum(radius, 1e-9)
    return Shapes(centre + outward * radius, left_of(outward) * bend, curvature), good


def _joined(sketch: Sketch, begins: Array, kind: Array) -> tuple[Sketch, Array]:
    """Return the spans joined into strokes, and each span's stroke."""
    begins = begins.copy()
    begins[ragged.first_true(begins, sketch.starts)] = True
    whole, stroke = sketch.merged(begins, kind), np.cumsum(begins) - 1
    # What comes before a ring's first stroke is the end of its last.
    group = ragged.owners(np.diff(sketch.starts))
    return whole, np.where(stroke < whole.starts[group], whole.starts[group + 1] - 1, stroke)


def round_facets(sketch: Sketch) -> Sketch:
    """Make a bend of the short spans between two lines, where a round corner explains them."""
    before = sketch.neighbours[0]
    sure = sketch.lines & (sketch.length > prices.FACET)
    begins = sure | sure[before] | sketch.open_ends[0]
    whole, stroke = _joined(sketch, begins, np.where(sure, LINE, BEND))
    sides, spans = np.array(whole.neighbours), np.flatnonzero(~sure)
    as_facets = np.bincount(stroke[spans], sketch.errors(spans) + prices.BEVEL, len(whole.kind))
    short = (whole.counts >= 3) & (whole.length < 2 * prices.FACET) & ~whole.open_ends.any(axis=0)
    curves = np.flatnonzero(short & ~whole.lines & whole.lines[sides].all(axis=0))
    sharp = np.maximum(sketch.corner, sketch.corner[sketch.neighbours[1]]) > prices.SHARP
    curves = np.setdiff1d(curves, stroke[sharp])
    whole = replace(whole, corner=0 * whole.corner)
    circles, good = touching(whole, curves)
    cost = replace(whole, shapes=whole.shapes.replaced(curves, circles)).errors(curves)
    rounded = np.isin(stroke, curves[good & (cost < as_facets[curves])])
    sketch = replace(sketch, corner=sketch.corner * ~(rounded | rounded[before]))
    return sketch.merged(begins | ~rounded, np.where(rounded, BEND, sketch.kind))


def find_arcs(sketch: Sketch) -> Sketch:
    """Try one arc for all the bends between two lines or corners."""
    begins = ~sketch.flows[0] | sketch.lines | sketch.lines[sketch.neighbours[0]]
    rings = np.repeat(ragged.count_true(begins, sketch.starts) == 0, np.diff(sketch.starts))
    begins |= rings
    whole, stroke = _joined(sketch, begins, sketch.kind)
    bends = np.flatnonzero(~sketch.lines)
    as_bends = np.bincount(stroke[bends], sketch.errors(bends) + prices.ARC, len(whole.kind))

    curves = np.flatnonzero(~whole.lines & (whole.counts >= 3) & ~rings[begins])
    circles, good = touching(whole, curves)
    cost = replace(whole, shapes=whole.shapes.replaced(curves, circles)).errors(curves)
    cost += prices.ARC - prices.TANGENT * whole.flows[:, curves].sum(axis=0)
    good &= cost <= as_bends[curves] + 1e-6
    is_arc = np.isin(stroke, curves[good])
    sketch = sketch.merged(begins | ~is_arc, np.where(is_arc, ARC, sketch.kind))
    return replace(sketch, shapes=sketch.shapes.replaced(sketch.kind == ARC, circles.take(good)))
