"""The curves that are one circular arc, tangent to the lines that they flow into."""

import numpy as np

from ....batch import ragged
from ....batch.plane import cross, dot, from_xy, norm, unit
from ....batch.ragged import Array
from ..describe.spans import ARC, NUMBERS, PRICE
from ..judge.regular import agree
from ..primitives import Moments, Shapes, left_of, squared_errors
from .strokes import Strokes

TANGENT_PRICES = 1.5  # what it is worth that an arc flows into a line
NARROWEST, WIDEST = 0.2, 1e5  # radii, in grains; the others are left to the free curves
SHORT = 12  # samples: too few to tell which way they bend
ASKEW = 0.3  # the sine of the angle below which two sides are parallel, and fix the radius
_FIRM = 1e10  # the weight of a tangent


def _touching(
    points: Array,
    starts: Array,
    weights: Array,
    centre: Array,
    radius: Array,
    bend: Array,
    sides: list[Shapes],
    flows: Array,
) -> tuple[Array, Array]:
    """Return the best circles that touch the sides marked in `flows`, by Gauss–Newton."""
    owner = ragged.owners(np.diff(starts))
    for _ in range(4):
        away = points - centre[owner]
        outward = unit(away)
        rows = np.array([outward.real, outward.imag, 1 + 0 * weights, norm(away) - radius[owner]])
        system = np.array(
            [np.add.reduceat(rows * (row * weights), starts[:-1], axis=1) for row in rows[:3]]
        )
        for side, flowing in zip(sides, flows):
            normal = left_of(side.direction)
            row = np.array([normal.real, normal.imag, -bend, bend * radius - side.offset(centre)])
            system += row[:3, None] * row * (_FIRM * flowing)
        system = system.transpose(2, 0, 1)
        ridge = 1e-14 * np.trace(system, axis1=1, axis2=2)[:, None, None] * np.eye(3)
        x, y, growth = np.linalg.solve(system[:, :, :3] + ridge, system[:, :, 3:])[..., 0].T
        centre, radius = centre + from_xy(x, y), radius + growth
    return centre, radius


def _like_radii(strokes: Strokes, fillets: Array, sides: list[Shapes], radius: Array) -> Array:
    """Return the radii of round corners, equal wherever that costs little."""
    sketch, cosine = strokes.sketch, dot(sides[0].direction, sides[1].direction)
    length = (strokes.high - strokes.low)[fillets] * sketch.samples.spacing[strokes.chain[fillets]]
    bulge = np.sqrt(2 / np.maximum(1 + cosine, 1e-3)) - 1  # how its middle moves with its radius
    weight = length * (0.6 * bulge / sketch.noise[strokes.first[fillets]]) ** 2 / PRICE
    return agree(radius, weight, strokes.chain[fillets])


def _spans_cost(strokes: Strokes, curves: Array) -> Array:
    """Return what the spans of these curves cost as they are."""
    sketch, first = strokes.sketch, strokes.first[curves]
    group = np.searchsorted(sketch.starts, first, "right") - 1
    begin, size = sketch.starts[group], np.diff(sketch.starts)[group]
    counts = (strokes.last[curves] - first) % size + 1
    spans = np.repeat(begin, counts) + ragged.ranges(first - begin, counts) % np.repeat(
        size, counts
    )
    held = np.array([sketch.opens[spans], sketch.ends[spans]])
    points, starts, _ = sketch.core(spans, sketch.low[spans], sketch.high[spans], held)
    errors = squared_errors(sketch.shapes.take(spans), points, starts)[0]
    errors *= sketch.samples.spacing[sketch.chain[spans]] / sketch.noise[spans] ** 2
    return np.add.reduceat(errors + PRICE * NUMBERS[ARC], ragged.offsets(counts)[:-1])


def find_arcs(strokes: Strokes) -> Array:
    """Mark the strokes that are arcs, and give their circles to their end spans."""
    sketch, circular = strokes.sketch, np.zeros(len(strokes.first), bool)
    if not len(curves := np.flatnonzero(~strokes.straight & (strokes.high - strokes.low >= 3))):
        return circular
    first, low, high = strokes.first[curves], strokes.low[curves], strokes.high[curves]
    flows, held = strokes.flows[:, curves], np.array([strokes.opens, strokes.ends])[:, curves]
    sides = [
        sketch.shapes.take(strokes.first[side[curves]]) for side in (strokes.before, strokes.after)
    ]
    points, starts, weights = sketch.core(first, low, high, held)

    free = sketch.circles(first, low, high, *Moments.of(points, starts, weights))
    known = np.flatnonzero(sketch.fillet[first] & (first == strokes.last[curves]))
    free.put(known, sketch.shapes.take(first[known]))
    sine = cross(sides[0].direction, sides[1].direction)
    is_fillet = flows.all(axis=0) & (np.abs(sine) > ASKEW)
    bend = np.where(np.where(is_fillet & (high - low < SHORT), sine, free.curvature) < 0, -1, 1)
    radius = 1 / np.maximum(np.abs(free.curvature), 1 / WIDEST)
    centre = free.point + left_of(free.direction) * (bend * radius)
    centre, radius = _touching(points, starts, weights, centre, radius, bend, sides, flows)

    some = np.flatnonzero(is_fillet & (radius > 0))
    a, b = (side.take(some) for side in sides)
    growth = _like_radii(strokes, curves[some], [a, b], radius[some]) - radius[some]
    centre[some] += (b.direction - a.direction) * (bend[some] * growth / sine[some])
    radius[some] += growth

    outward = unit(sketch.point(first, (low + high) >> 1) - centre)
    circles = Shapes(
        centre + outward * radius, left_of(outward) * bend, bend / np.maximum(radius, 1e-9)
    )
    cost = squared_errors(circles, points, starts)[0] * sketch.samples.spacing[sketch.chain[first]]
    cost = cost / sketch.noise[first] ** 2 + PRICE * (
        NUMBERS[ARC] - TANGENT_PRICES * flows.sum(axis=0)
    )
    good = (cost <= _spans_cost(strokes, curves)) & (radius > NARROWEST) & (radius < WIDEST)
    for side, flowing, way in zip(sides, flows, (1, -1)):
        touches = np.abs(side.offset(centre) - bend * radius) < 1e-3
        leaves_half = way * dot(centre - side.point, side.direction) > 0.1
        good &= ~flowing | (touches & leaves_half)
    circular[curves[good]] = True
    for end in (strokes.first, strokes.last):
        sketch.shapes.put(end[curves[good]], circles.take(good))
    return circular
