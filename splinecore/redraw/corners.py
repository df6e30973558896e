"""Which joints of a sketch are corners, and which short spans are only a corner's blur."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.plane import dot, is_level, norm, turn, unit
from ..geometry.ragged import Array, quantile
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


class Style(NamedTuple):
    """All arrays are (chains,)."""

    freehand: Array  # a pen or nature drew it, and no instruments
    wild: Array  # and it is an open line or a coast, which has passed through no lens
    blur: Array  # the radius up to which a round corner is taken for a sharp one
    least_turn: Array  # of a corner


def _blur(sketch: Sketch) -> Array:
    """Read it from the tightest of a path's square corners."""
    samples, after = sketch.samples, sketch.neighbours[1]
    # Nodes as dense as the grain are a scan's pixels, and its lens may have blurred several.
    step = samples.steps * samples.spacing / samples.source.counts
    most = np.maximum(prices.MOST_BLUR, prices.LENS * step * (step < prices.MOST_BLUR))
    small = sketch.length < prices.SMALL * most[sketch.chain]
    other, gap = np.where(small[after], after[after], after), (sketch.counts * small)[after]
    one = np.flatnonzero(~small & ~small[other] & (other != np.arange(len(after))))
    angle, radius, _ = judge_joints(sketch, one, other[one], gap[one], most)
    starts = np.searchsorted(samples.path[sketch.chain[one]], np.arange(samples.path.max() + 2))
    tight = quantile(radius, np.abs(angle - np.pi / 2) < prices.BLUNT, starts, prices.TIGHT)
    return np.clip(prices.BLUR_SPREAD * tight[samples.path], prices.LEAST_BLUR, most)


def ruled_style(sketch: Sketch, least_turn: float) -> Style:
    blur = _blur(sketch)
    return Style(blur < 0, blur < 0, blur, np.full(len(blur), least_turn))


def read_style(sketch: Sketch, ruled: Style) -> Style:
    """Instruments leave level edges, and lines between sharp corners. A hand leaves bends."""
    samples, length, after = sketch.samples, sketch.length, sketch.neighbours[1]
    path, closed = samples.path[sketch.chain], samples.closed

    def share(spans: Array) -> Array:
        marked, whole = (np.bincount(path, length * m, len(closed)) for m in (spans, 1))
        return (marked / (whole + 1e-9))[samples.path]

    sharp = sketch.corner > prices.SHARP
    ends = (np.array([sharp, sharp[after]]) | sketch.open_ends).sum(axis=0)
    level = is_level(sketch.shapes.direction, prices.NEARLY_LEVEL)
    # Among many spans, some short ones lie between corners by chance.
    chance = np.minimum(np.bincount(sketch.chain)[sketch.chain] / 5, prices.NATURAL)
    needed = np.maximum(prices.LONG * (1 - ends / 2) ** 2, chance)
    plain = sketch.lines & ((level & (length > prices.SHORT_LINE)) | (length > needed))
    natural = share(length < prices.NATURAL) > 0.5
    freehand = share(plain) < np.where(closed, prices.RULED * (1 + natural), prices.RULED_OPEN)
    freehand &= np.bincount(sketch.chain, minlength=len(closed)) > 0
    wild, least = freehand & (natural | ~closed), prices.SHARP * freehand * (1 + natural)
    blur = np.where(freehand, np.where(wild, prices.HAND_BLUR, prices.LEAST_BLUR), ruled.blur)
    return Style(freehand, wild, blur, np.maximum(ruled.least_turn, least))


def _without_blur(sketch: Sketch, style: Style, width: int) -> Sketch:
    """Drop short spans, `width` in a row, where the spans round them make a corner."""
    (before, after), sizes = sketch.neighbours, np.diff(sketch.starts)
    small = ~sketch.open_ends.any(axis=0) & (
        sketch.length < prices.SMALL * np.maximum(style.blur, prices.MOST_BLUR)[sketch.chain]
    )
    small &= np.repeat(sizes, sizes) > width + 1
    last = np.arange(len(after)) if width == 1 else after
    gap = sketch.counts + sketch.counts[last] * (width - 1)
    first = np.flatnonzero(small & small[last])
    angle, _, apex = judge_joints(sketch, before[first], after[last[first]], gap[first], style.blur)
    # Of rivals that lean on each other, the shortest goes.
    rank = np.full(len(after), np.inf)
    rank[first] = np.where(
        angle > style.least_turn[sketch.chain[first]], gap[first] + first / len(after), np.inf
    )
    wins = rank[first] < np.inf
    for step in (before, after):
        for rival in (step, step[step])[:width]:
            wins &= rank[first] <= rank[rival[first]]
    first, low, high, stays = first[wins], sketch.low.copy(), sketch.high.copy(), rank == rank
    one, other = before[first], after[last[first]]
    low[other] += apex[wins] - high[one] - gap[first]
    high[one], stays[first], stays[last[first]] = apex[wins], False, False
    return replace(sketch, low=low, high=high).take(stays)


def sharpen(sketch: Sketch, style: Style) -> Sketch:
    for width in (1, 2, 1):
        sketch = _without_blur(sketch, style, width)
    return sketch


def mark_corners(sketch: Sketch, style: Style) -> Sketch:
    before = sketch.neighbours[0]
    other, angle = np.flatnonzero(before != np.arange(len(before))), np.zeros(len(before))
    angle[other] = judge_joints(sketch, before[other], other, 0 * other, style.blur).angle
    return replace(sketch, corner=angle * (angle > style.least_turn[sketch.chain]))
