"""Which joints of a sketch are corners, and which short spans are only a corner's blur."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.plane import dot, is_level, norm, turn, unit
from ..geometry.ragged import Array
from . import prices
from .meetings import Meeting, meeting
from .models import Evidence, decide
from .sketch import Sketch
from .style import of_chains

_BANDS = np.array([0, 1, 3, 6, 12, 20])[:, None]  # samples from a tip, between which turns are read


def _errors(sketch: Sketch, one: Array, other: Array, gap: Array, joints: Meeting) -> list[Array]:
    """Return how well the samples round each tip bear out a corner, and how well one circle."""
    samples, chain, begin = sketch.samples, sketch.chain[one], sketch.high[one]
    tip, _, apex, into, out, _ = joints
    room = np.minimum(apex - sketch.low[one], begin + gap + sketch.counts[other] - apex)
    reach = np.clip(room, 2, _BANDS[-1, 0])
    low, high = np.minimum(apex - reach, begin), np.maximum(apex + reach, begin + gap)
    index, owner, starts = samples.between(chain, low, high)
    early, points = ragged.ranges(low - apex, high - low), samples.points[index]
    away = points - tip[owner]
    sides = np.abs([sketch.shapes.take(side[owner]).offset(points) for side in (one, other)])
    sides = np.where([dot(away, way[owner]) > 0 for way in (into, -out)], norm(away), sides)
    off = np.where(np.abs(early) <= 1, sides.min(axis=0), np.where(early < 0, *sides))
    worst = np.maximum.reduceat(off, starts[:-1])
    # Blur may have rounded the corner.
    radius = np.minimum(joints.radius, prices.BLUR)
    centred = away - (unit(out - into) * (radius * (1 + joints.cut_per_radius)))[owner]
    on_arc = (dot(centred, into[owner]) > 0) & (dot(centred, out[owner]) < 0)
    off = np.where(on_arc, np.minimum(off, np.abs(norm(centred) - radius[owner])), off)
    as_corner = np.add.reduceat(off * off, starts[:-1]) * samples.spacing[chain]
    return [worst, as_corner, np.abs(samples.moments(chain, low, high)[1].circle_error()), reach]


def corner_evidence(
    sketch: Sketch, style: Evidence, one: Array, other: Array, gap: Array
) -> tuple[Meeting, Evidence]:
    joints, chain = meeting(sketch, one, other, gap), sketch.chain[one]
    side = np.sign(turn(joints.into, joints.out))
    back, on = (
        np.diff(sketch.samples.at(chain, joints.apex + k * _BANDS), axis=0) for k in (-1, 1)
    )
    spans = np.where(sketch.counts[one] > sketch.counts[other], [one, other], [other, one])
    _, way, curvature = sketch.shapes.take(spans)
    return joints, {
        "angle": joints.angle,
        "gap": gap,
        "turns": (turn(-back, on) * side + 1) % (2 * np.pi),  # a needle's is over half a circle
        "cut and radius": np.log(np.array([joints.cut, joints.radius]) + 0.05),
        "errors": np.log(np.array(_errors(sketch, one, other, gap, joints)) + 0.05),
        "lengths of sides": np.log(sketch.length[spans]),
        "bends of sides": np.arcsinh(30 * curvature * side),
        "straight sides": sketch.lines[spans],
        "level sides": sketch.lines[spans] & is_level(way, prices.NEARLY_LEVEL),
        **of_chains(style, chain),
    }


def blurs(sketch: Sketch, width: int) -> tuple[Array, Array, Array]:
    """Return the first and last of each `width` short spans in a row, and their samples' count."""
    after, sizes = sketch.neighbours[1], np.diff(sketch.starts)
    ruled = (sketch.lines & (sketch.length > prices.LONG_LINE))[np.array(sketch.neighbours)]
    small = sketch.length < prices.SMALL * (1 + ruled.all(axis=0))  # as much as two would be
    small &= ~sketch.open_ends.any(axis=0) & (np.repeat(sizes, sizes) > width + 1)
    last = np.arange(len(after)) if width == 1 else after
    first = np.flatnonzero(small & small[last])
    return first, last[first], sketch.counts[first] + sketch.counts[last[first]] * (width - 1)


class Cornering(NamedTuple):
    style: Evidence
    least_turn: float  # in radians
    favour: float  # added to the logarithm of a corner's odds

    def odds(self, sketch: Sketch, one: Array, other: Array, gap: Array) -> tuple[Meeting, Array]:
        joints, evidence = corner_evidence(sketch, self.style, one, other, gap)
        turns = joints.angle > max(self.least_turn, prices.SLIGHT)
        return joints, np.where(turns, decide("corner", evidence)[0] + self.favour, -np.inf)


def _without_blur(sketch: Sketch, cornering: Cornering, width: int) -> Sketch:
    """Drop short spans, `width` in a row, where the spans round them make a corner."""
    (before, after), (first, last, gap) = sketch.neighbours, blurs(sketch, width)
    joints, odds = cornering.odds(sketch, before[first], after[last], gap)
    # Of rivals that lean on each other, the likeliest goes.
    rank, wins = np.full(len(after), -np.inf), odds > 0
    rank[first] = odds + first / len(after) * 1e-6
    for step in (before, after):
        for rival in (step, step[step])[:width]:
            wins &= rank[first] >= rank[rival[first]]
    first, last, apex = first[wins], last[wins], joints.apex[wins]
    low, high, stays = sketch.low.copy(), sketch.high.copy(), np.ones(len(after), bool)
    low[after[last]] += apex - high[before[first]] - gap[wins]
    high[before[first]], stays[first], stays[last] = apex, False, False
    return replace(sketch, low=low, high=high).take(stays)


def sharpen(sketch: Sketch, cornering: Cornering) -> Sketch:
    for width in (1, 2, 1):
        sketch = _without_blur(sketch, cornering, width)
    return sketch


def mark_corners(sketch: Sketch, cornering: Cornering) -> Sketch:
    before = sketch.neighbours[0]
    other, angle = np.flatnonzero(before != np.arange(len(before))), np.zeros(len(before))
    joints, odds = cornering.odds(sketch, before[other], other, 0 * other)
    needle = (joints.angle > prices.NEEDLE) & (joints.cut < prices.SLACK)  # no curve turns so fast
    angle[other] = joints.angle * ((odds > 0) | needle)
    return replace(sketch, corner=angle)
