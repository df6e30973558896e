"""A sketch as lines and cubics. Lengths are still in grains, and places are positions."""

from __future__ import annotations

from dataclasses import replace
from typing import Callable

import numpy as np

from ..fit.follow import Ends, trace_between
from ..geometry import ragged
from ..geometry.arcs import WIDEST_ARC, arcs_between
from ..geometry.cubics import straight
from ..geometry.curves import LINE, Curves
from ..geometry.plane import cross, dot, left_of, norm, turn, unit
from ..geometry.ragged import Array
from . import prices
from .meetings import meeting, tip_reach
from .samples import Samples
from .sketch import ARC, Sketch

Denoiser = Callable[[Array], Array]  # returns the samples, at least these of them without noise


def _shortfall(sketch: Sketch, sides: tuple[Array, Array], apex: Array, tip: Array) -> Array:
    """Return the way out to the point of a needle whose sides run on past their crossing."""
    into, out = (sketch.shapes.take(side).tangent(tip) for side in sides)
    back, on = (np.minimum(sketch.counts[side] >> 1, prices.NEEDLE_REACH) for side in sides)
    index, owner, starts = sketch.samples.between(
        sketch.chain[sides[0]], apex - back, apex + on + 1
    )
    outward = unit(into - out) * (dot(into, out) < 0)
    away, ahead = sketch.samples.points[index] - tip[owner], outward[owner]
    beyond = dot(away, ahead) * (np.abs(cross(away, ahead)) < prices.BLUR)  # and not off to a side
    return outward * np.maximum(np.maximum.reduceat(beyond, starts[:-1]) - prices.SLACK, 0)


def _corner_points(sketch: Sketch, spans: Array) -> Array:
    sides = sketch.neighbours[0][spans], spans
    tip, found, apex = meeting(sketch, *sides)[:3]
    seen = sketch.samples.at(sketch.chain[spans], apex)
    tip = np.where(found, tip, seen)
    lines, cut = sketch.lines[np.array(sides)], norm(seen - tip)
    doubt = prices.OVERSHOT * cut * ~lines.all(axis=0)
    shift = unit(seen - tip) * np.maximum(cut - tip_reach(sketch, *sides), doubt)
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
    way = np.where(sketch.kind[curve] == ARC, touch, eased)
    return along.point + outward * np.maximum(way, 0.1)


def _beside_lines(sketch: Sketch) -> Array:
    return sketch.lines | sketch.lines[sketch.neighbours[0]]


def find_nodes(sketch: Sketch, spans: Array) -> tuple[Array, Array]:
    """Return the points and the positions at which these spans begin."""
    samples, chain, low = sketch.samples, sketch.chain[spans], sketch.low[spans]
    point, corner = samples.at(chain, low), sketch.corner[spans] > 0
    flows = (sketch.flows[0] & _beside_lines(sketch))[spans]
    point[corner] = _corner_points(sketch, spans[corner])
    point[flows] = _tangent_points(sketch, spans[flows], point[flows])
    # Each node keeps to the near halves of its two spans, so that the nodes stay in order.
    back, on = (sketch.counts[sketch.neighbours[0][spans]] - 1) >> 1, sketch.counts[spans] >> 1
    return point, samples.place_of(chain, low - back, low + on + 1, point) * (corner | flows)


def _free_curves(
    samples: Samples, chain: Array, ends: Ends, positions: Array, rings: Array, denoise: Denoiser
) -> Curves:
    # The samples beside a corner are blurred, and those beside a line's end lie off it.
    ease = np.minimum((positions[1] - positions[0]) / 4, 1)
    low = np.ceil(positions[0] + ease + 0.5).astype(np.intp)
    high = np.maximum(np.floor(positions[1] - ease + 0.5).astype(np.intp), low)
    index, owner, starts = samples.between(chain, low, high)
    outer = samples.index(chain, np.rint(positions).astype(np.intp))
    smooth = denoise(np.append(index, outer))
    points, along = smooth[index], ragged.ranges(low, high - low) * 1.0
    ends.points[:, rings] = smooth[outer[0, rings]]
    # Where a tie has moved a line, the curve joins it gradually and not by a notch.
    reach = np.minimum(positions[1] - positions[0], prices.EASING / prices.SPACING) + 1e-9
    for end, way, position, seen in zip(*ends, positions, smooth[outer]):
        near = np.maximum(1 - np.abs(along - position[owner]) / reach[owner], 0)
        points = points + (left_of(way) * cross(way, end - seen))[owner] * near**2 * (3 - 2 * near)
    places = np.column_stack([starts[:-1], starts[1:]]).ravel()
    vertices = np.insert(points, places, ends.points.T.ravel())
    along = np.insert(along, places, positions.T.ravel())
    edges = ragged.windows(ragged.ranges(starts[:-1] + 2 * np.arange(len(low)), high - low + 1), 2)
    lines = Curves.of(straight(*vertices[edges]), high - low + 1, rings, LINE, along[edges])
    return trace_between(lines, np.full(len(chain), prices.AIM), ends)


def _sweeps(sketch: Sketch, spans: Array, points: Array) -> Array:
    """Return the angle that each arc turns by, or zero where its ends have gone wrong."""
    circles = sketch.shapes.take(spans)
    angle = turn(points[0] - circles.centre, points[1] - circles.centre)
    angle += 2 * np.pi * np.rint((sketch.length[spans] * circles.curvature - angle) / (2 * np.pi))
    return angle * ((angle * circles.curvature > 0) & (np.abs(angle) < WIDEST_ARC))


def _strokes(sketch: Sketch, spans: Array, rings: Array, denoise: Denoiser) -> Curves:
    """Draw from each of these spans up to the next. `rings` marks those that go round freely."""
    samples, chain, lines = sketch.samples, sketch.chain[spans], sketch.lines[spans]
    starts = ragged.starts_of(chain)
    closed, steps = samples.closed[chain[starts[:-1]]], samples.steps[chain]
    before, after = ragged.neighbours(starts, closed)
    point, begin = find_nodes(sketch, spans)
    last = after == np.arange(len(spans))
    ends = last & ~samples.closed[chain]
    end = np.where(ends, steps, begin + np.where(last, steps, (begin[after] - begin) % steps))
    points = np.array([point, np.where(ends, samples.at(chain, steps), point[after])])
    positions, flows, way = np.array([begin, end]), sketch.flows[0, spans], unit(points[1] - point)
    directions = np.array([way[before] * flows, way[after] * (flows[after] & ~ends)])

    ones = np.ones(len(spans), np.intp)
    drawn = Curves.of(straight(*points), ones, ones == 0, LINE, positions)
    round_ = np.flatnonzero(sketch.kind[spans] == ARC)
    sweep = _sweeps(sketch, spans[round_], points[:, round_])
    if len(round_ := round_[sweep != 0]):
        curves = arcs_between(points[:, round_], directions[:, round_], sweep[sweep != 0])
        begin, end = positions[:, round_[curves.chain]]
        shares = ragged.windows(ragged.ranges(0, curves.counts), 2) / curves.counts[curves.chain]
        drawn = drawn.replaced(round_, replace(curves, places=begin + (end - begin) * shares))
    if len(free := ragged.without(np.flatnonzero(~lines), round_)):
        given = Ends(points[:, free], directions[:, free])
        curves = _free_curves(samples, chain[free], given, positions[:, free], rings[free], denoise)
        drawn = drawn.replaced(free, curves)
    return replace(drawn, starts=drawn.starts[starts], closed=closed)


def draw(sketch: Sketch, denoise: Denoiser) -> list[tuple[Array, Curves]]:
    """Return chain numbers with their curves."""
    if not len(first := sketch.starts[:-1]):
        return []
    begins, rings = ~sketch.flows[0] | _beside_lines(sketch), np.zeros(len(sketch.chain), bool)
    rings[first] = ragged.count_true(begins, sketch.starts) == 0
    spans = np.flatnonzero(begins | rings)
    return [(sketch.chain[first], _strokes(sketch, spans, rings[spans], denoise))]
