"""Where two spans meet, and whether the samples bear out a corner there."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.plane import dot, norm, turn, unit
from ..geometry.ragged import Array
from . import prices
from .sketch import Sketch


class Meeting(NamedTuple):
    """Where pairs of spans cross, once they are extended."""

    tip: Array
    found: Array  # they do cross
    apex: Array  # the position nearest to the tip, counted as in the earlier span


def meeting(sketch: Sketch, one: Array, other: Array, gap: Array | int = 0) -> Meeting:
    """`gap` counts the samples between them."""
    samples, chain, begin = sketch.samples, sketch.chain[one], sketch.high[one]
    a, b = sketch.shapes.take(one), sketch.shapes.take(other)
    tip = a.meeting(b, (samples.at(chain, begin - 1) + samples.at(chain, begin + gap)) / 2)
    found = np.maximum(np.abs(a.offset(tip)), np.abs(b.offset(tip))) < 1e-3
    # A corner may take over up to half of a span.
    low = begin - np.minimum((sketch.counts[one] - 1) >> 1, 8)
    high = begin + gap + np.minimum((sketch.counts[other] - 1) >> 1, 8) + 1
    return Meeting(tip, found, samples.nearest(chain, low, high, tip))


class Joints(NamedTuple):
    angle: Array  # zero unless the samples bear a corner out
    radius: Array  # to which wear has rounded it
    apex: Array


def judge_joints(sketch: Sketch, one: Array, other: Array, gap: Array, blur: Array) -> Joints:
    samples, chain = sketch.samples, sketch.chain[one]
    a, b = sketch.shapes.take(one), sketch.shapes.take(other)
    tip, real, apex = meeting(sketch, one, other, gap)
    into, out = a.tangent(tip), b.tangent(tip)
    angle, cut = np.abs(turn(into, out)), norm(tip - samples.at(chain, apex))
    per_radius = 1 / np.maximum(np.cos(angle / 2), 0.12) - 1 + 1e-9
    radius = cut / per_radius
    # Blur rounds a corner off, and a needle loses its point even without blur.
    worn_away = np.maximum(blur[chain] * np.minimum(per_radius, 1), prices.NEEDLE * per_radius)
    real &= cut < worn_away + prices.SLACK * np.minimum(blur[chain] / prices.LEAST_BLUR, 1)

    lines = sketch.lines[one] & sketch.lines[other]
    room = np.minimum(apex - sketch.low[one], sketch.high[one] + gap + sketch.counts[other] - apex)
    reach = np.maximum(
        np.minimum(room, np.where(lines, 4, 1) * prices.SIDE / prices.SPACING), 2
    ).astype(np.intp)
    low, high = (
        np.minimum(apex - reach, sketch.high[one]),
        np.maximum(apex + reach, sketch.high[one] + gap),
    )
    index, owner, starts = samples.between(chain, low, high)
    early, away = ragged.ranges(low - apex, high - low), samples.points[index] - tip[owner]
    sides = np.abs([s.take(owner).offset(samples.points[index]) for s in (a, b)])
    beyond = np.array([dot(away, way[owner]) > 0 for way in (into, -out)])
    sides = np.where(beyond, norm(away), sides)
    off = np.where(np.abs(early) <= 1, sides.min(axis=0), np.where(early < 0, *sides))
    real &= np.maximum.reduceat(off, starts[:-1]) < prices.WORST

    # The corner, rounded by the blur, has to explain the samples better than one circle does.
    rounded = np.minimum(radius, blur[chain])
    centred = away - (unit(out - into) * (rounded * (1 + per_radius)))[owner]
    on_arc = (dot(centred, into[owner]) > 0) & (dot(centred, out[owner]) < 0)
    off = np.where(on_arc, np.minimum(off, np.abs(norm(centred) - rounded[owner])), off)
    as_corner = np.add.reduceat(off * off, starts[:-1]) * samples.spacing[chain]
    real &= samples.moments(chain, low, high)[1].circle_error() > as_corner

    sure = sketch.lines & (sketch.length > prices.SHORT_LINE)
    real &= angle > np.where(sure[one] & sure[other], prices.SLIGHT, prices.BLUNT)
    # Where two lines leave no room for a bend, there is nothing else that it could be.
    real |= sure[one] & sure[other] & (gap == 0) & (angle > prices.SHARP) & (radius < 1)
    return Joints(angle * real, radius, apex)
