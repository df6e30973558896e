"""The nodes at which lines, arcs and free curves meet."""

import numpy as np

from ....batch.plane import dot, norm, unit
from ....batch.ragged import Array
from ... import prices
from ..describe.sketch import ARC, Sketch
from ..judge.joints import meeting
from ..judge.manner import Manner


def _shortfall(sketch: Sketch, sides: tuple[Array, Array], apex: Array, tip: Array) -> Array:
    """Return the way out to the point of a needle whose sides run on past their crossing."""
    into, out = (sketch.shapes.take(side).tangent(tip) for side in sides)
    back, on = (np.minimum(sketch.counts[side] >> 1, prices.REACH) for side in sides)
    index, owner, starts = sketch.samples.between(
        sketch.chain[sides[0]], apex - back, apex + on + 1
    )
    outward = unit(into - out) * (dot(into, out) < 0)
    beyond = dot(sketch.samples.points[index] - tip[owner], outward[owner])
    return outward * np.maximum(np.maximum.reduceat(beyond, starts[:-1]) - prices.SLACK, 0)


def _corner_points(sketch: Sketch, manner: Manner, spans: Array) -> Array:
    """A tip reaches no further from the samples than blur can have cut it back."""
    sides = sketch.neighbours[0][spans], spans
    tip, found, apex = meeting(sketch, *sides)
    seen = sketch.samples.at(sketch.chain[spans], apex)
    tip = np.where(found, tip, seen)
    lines = sketch.lines[np.array(sides)]
    reach = manner.blur[sketch.chain[spans]] * np.where(lines.all(axis=0), 1, prices.CURVE_TIP)
    shift = unit(seen - tip) * np.maximum(norm(seen - tip) - reach, 0)
    shift += _shortfall(sketch, sides, apex, tip + shift)
    for side, line, other in zip(sides, lines, lines[::-1]):
        # It goes back along a line that had better not turn.
        way = sketch.shapes.direction[side]
        held = line & (~other | (way.real * way.imag == 0))
        shift = np.where(held, way * dot(shift, way), shift)
    tip += shift
    for side, line in zip(sides, lines):  # rounding is not to tilt a level line
        point, way, _ = shape = sketch.shapes.take(side)
        line = line & (np.abs(shape.offset(tip)) < 1e-3)
        np.copyto(tip.real, point.real, where=line & (way.real == 0))
        np.copyto(tip.imag, point.imag, where=line & (way.imag == 0))
    return tip


def _tangent_points(sketch: Sketch, spans: Array, guess: Array) -> Array:
    """An arc leaves its line where it touches it, and a free curve a little earlier."""
    is_line, before = sketch.lines[spans], sketch.neighbours[0][spans]
    line, curve = np.where(is_line, [spans, before], [before, spans])
    along, bend = sketch.shapes.take(line), sketch.shapes.take(curve)
    bend.curvature[np.abs(bend.curvature) < 1e-9] = 1e-9
    outward = along.direction * np.where(is_line, -1, 1)
    touch, end = (dot(point - along.point, outward) for point in (bend.centre, guess))
    lead = np.minimum(prices.LEAD * sketch.length[line], sketch.length[curve] / 2)
    eased = np.clip(touch - lead / 3, end - lead, end)
    return along.point + outward * np.maximum(
        np.where(sketch.kind[curve] == ARC, touch, eased), 0.1
    )


def find_nodes(sketch: Sketch, manner: Manner, spans: Array) -> tuple[Array, Array]:
    """Return the points and the positions at which these spans begin."""
    samples, chain, low = sketch.samples, sketch.chain[spans], sketch.low[spans]
    point, corner, flows = samples.at(chain, low), sketch.corner[spans] > 0, sketch.flows[0, spans]
    point[corner] = _corner_points(sketch, manner, spans[corner])
    point[flows] = _tangent_points(sketch, spans[flows], point[flows])
    # Each node keeps to the near halves of its two spans, so that the nodes stay in order.
    back, on = (sketch.counts[sketch.neighbours[0][spans]] - 1) >> 1, sketch.counts[spans] >> 1
    return point, samples.place_of(chain, low - back, low + on + 1, point) * (corner | flows)
