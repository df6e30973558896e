"""The rings that are a circle or an ellipse, and the curves that are one circular arc."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry import ragged
from ..geometry.circles import Shapes
from ..geometry.curves import Curves
from ..geometry.ovals import CIRCLE, ELLIPSE, LEVEL_ELLIPSE, Ovals, PointRings
from ..geometry.plane import cross, dot, from_xy, left_of, norm, unit
from ..geometry.ragged import Array
from ..geometry.track import end_mask
from . import prices
from .samples import HELD, Samples
from .sketch import ARC, BEND, LINE, Sketch

_FIRM = 1e10  # the weight of a tangent


def _cost(ovals: Ovals, kind: int, bent: Array) -> Array:
    """The longer a ring is `bent`, the more chances wear has to look like a shape of its own."""
    error = ovals.error / np.maximum(bent / prices.LONG_CIRCLE, 1)
    return np.where(ovals.worst < prices.WORST, error + prices.OVAL[kind - CIRCLE], np.inf)


def find_ovals(sketch: Sketch) -> tuple[Array, Ovals]:
    """Return the chains that are ovals, and those. An open one goes about once round."""
    samples, every = sketch.samples, np.arange(len(sketch.samples.closed))
    gap = norm(samples.at(every, 0 * every) - samples.at(every, samples.steps))
    length = samples.steps * samples.spacing
    chains = np.flatnonzero((4 * gap < length) & (np.diff(sketch.starts) <= 8 + length / 50))
    index, owner, groups = samples.between(chains, 0 * chains, samples.counts[chains])
    rings = PointRings(samples.points[index], groups, samples.spacing[chains][owner])
    spans = np.flatnonzero(np.isin(sketch.chain, chains))
    cost = sketch.errors(spans) + np.where(sketch.lines[spans], prices.LINE, prices.ARC)
    as_spans = np.bincount(sketch.chain[spans], cost, len(every))[chains]

    curving = ~sketch.lines | (sketch.length < prices.FACET)
    bent = np.bincount(sketch.chain, sketch.length * curving, len(every))[chains]
    circles = rings.ovals(CIRCLE)
    if (opens := ~samples.closed[chains]).any():
        through_ends = rings.ovals(CIRCLE, end_mask(groups) * opens[owner] * np.sqrt(HELD))
        circles = through_ends.where(through_ends.worst < prices.WORST, circles)
    ovals, best = circles, _cost(circles, CIRCLE, bent)
    # A hand means an ellipse by any oval loop; the two rings of a letter O have their own shape.
    alone = (np.bincount(samples.path) == 1)[samples.path[chains]]
    for kind in (LEVEL_ELLIPSE, ELLIPSE):
        tried = rings.ovals(kind)
        cost = _cost(tried, kind, bent * (opens | alone))
        ovals, best = tried.where(cost < best, ovals), np.minimum(cost, best)
    all_but_round = np.abs(norm(ovals.first) - norm(ovals.second)) < prices.EGG
    ovals = circles.where(all_but_round & (circles.worst < prices.WORST), ovals)
    return chains[best < as_spans], ovals.take(best < as_spans)


def draw_ovals(samples: Samples, chains: Array, ovals: Ovals) -> Curves:
    """An open oval is eased towards the ends of its chain."""
    opens, steps = ~samples.closed[chains], samples.steps[chains]
    ends = samples.at(chains, np.array([0 * steps, steps]))
    begin, end = ovals.angle_of(ends) * opens
    drawn = ovals.curves(begin, (end - begin + np.pi) % (2 * np.pi) + np.pi)
    first, last = drawn.starts[:-1][opens], drawn.starts[1:][opens] - 1
    drawn.cubics[:2, first] += ends[0, opens] - drawn.cubics[0, first]
    drawn.cubics[2:, last] += ends[1, opens] - drawn.cubics[3, last]
    chain = chains[drawn.chain]
    begin = samples.place_of(chain, 0 * chain, samples.counts[chain], drawn.cubics[0])
    places = np.array([begin, begin[drawn.after]])
    places[0, first], places[1, last] = 0, steps[opens]
    return replace(drawn, places=places, closed=~opens)


def _touching(sketch: Sketch, curves: Array) -> tuple[Shapes, Array]:
    """Return the best circles that touch their lines, by Gauss–Newton, and their errors.

    The error is infinite where none does.
    """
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
    circles = Shapes(centre + outward * radius, left_of(outward) * bend, curvature)
    errors = replace(sketch, shapes=sketch.shapes.replaced(curves, circles)).errors(curves)
    return circles, np.where(good, errors, np.inf)


def round_facets(sketch: Sketch) -> Sketch:
    """Make a bend of the short spans between two lines, where a round corner explains them."""
    before = sketch.neighbours[0]
    sure = sketch.lines & (sketch.length > prices.FACET)
    begins = sure | sure[before] | sketch.open_ends[0]
    whole, stroke = sketch.joined(begins, np.where(sure, LINE, BEND))
    sides, spans = np.array(whole.neighbours), np.flatnonzero(~sure)
    as_facets = np.bincount(stroke[spans], sketch.errors(spans) + prices.BEVEL, len(whole.kind))
    short = (whole.counts >= 3) & (whole.length < 2 * prices.FACET) & ~whole.open_ends.any(axis=0)
    curves = np.flatnonzero(short & ~whole.lines & whole.lines[sides].all(axis=0))
    sharp = np.maximum(sketch.corner, sketch.corner[sketch.neighbours[1]]) > prices.SHARP
    curves = ragged.without(curves, stroke[sharp])
    whole = replace(whole, corner=0 * whole.corner)
    rounded = np.isin(stroke, curves[_touching(whole, curves)[1] < as_facets[curves]])
    sketch = replace(sketch, corner=sketch.corner * ~(rounded | rounded[before]))
    return sketch.merged(begins | ~rounded, np.where(rounded, BEND, sketch.kind))


def find_arcs(sketch: Sketch) -> Sketch:
    """Try one arc for all the bends between two lines or corners."""
    begins = ~sketch.flows[0] | sketch.lines | sketch.lines[sketch.neighbours[0]]
    rings = np.repeat(ragged.count_true(begins, sketch.starts) == 0, np.diff(sketch.starts))
    begins |= rings
    whole, stroke = sketch.joined(begins, sketch.kind)
    bends = np.flatnonzero(~sketch.lines)
    as_bends = np.bincount(stroke[bends], sketch.errors(bends) + prices.ARC, len(whole.kind))

    curves = np.flatnonzero(~whole.lines & (whole.counts >= 3) & ~rings[begins])
    circles, cost = _touching(whole, curves)
    cost += prices.ARC - prices.TANGENT * whole.flows[:, curves].sum(axis=0)
    cost -= prices.WANDER * whole.length[curves]
    good = cost <= as_bends[curves] + 1e-6
    is_arc = np.isin(stroke, curves[good])
    sketch = sketch.merged(begins | ~is_arc, np.where(is_arc, ARC, sketch.kind))
    return replace(sketch, shapes=sketch.shapes.replaced(sketch.kind == ARC, circles.take(good)))
