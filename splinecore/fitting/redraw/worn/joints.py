"""Which joints are corners, and which small spans are only a corner's blur."""

from typing import NamedTuple

import numpy as np

from ....batch import ragged
from ....batch.plane import dot, norm, turn
from ....batch.ragged import Array
from ...polish.relax import FURTHEST_NODE
from ..promise import TIP
from .describe import ARC, GAP, PRICE
from .sketch import Sketch

BLUR_GRAINS, BLUR_NOISES = 1.4, 5.0  # together, the largest radius that is taken for blur
SMALL = 2.4  # such radii: a longer span is more than blur
BLUNT = np.radians(24)  # curves that meet at less flow into each other
BLUNT_LINES = np.radians(5)
SURE_KINK = 1.5  # prices that smoothing a joint has to cost for it to be a corner
SHORTEST_LINE = 40.0  # noises, for a line that meets a curve or another line at a blunt angle
DISSOLVING_ROUNDS = 3


class Corners(NamedTuple):
    real: Array
    point: Array
    apex: Array  # the position that is nearest to it, counted as in the earlier span


def corners(sketch: Sketch, one: Array, other: Array, tolerance: Array, least: float) -> Corners:
    """Extend pairs of spans until they meet, and judge whether that is a corner."""
    samples, chain = sketch.samples, sketch.chain[one]
    a, b, noise = sketch.shapes.take(one), sketch.shapes.take(other), sketch.noise[one]
    begin, (end, far) = sketch.high[one], sketch.reach(one, other)
    point = a.meeting(b, (sketch.point(one, begin - 1) + sketch.point(one, end)) / 2)
    # A corner may take over up to half of a span.
    low = np.maximum((sketch.low[one] + begin) // 2, begin - 8)
    high = np.maximum(np.minimum((end + far + 1) // 2, end + 8), low + 1)
    apex = samples.nearest(chain, low, high, point)
    into, out = a.tangent(point), b.tangent(point)
    angle, tip = np.abs(turn(into, out)), norm(point - sketch.point(one, apex))

    index, owner, starts = samples.between(chain, low, high)
    early, points = ragged.ranges(low - apex, high - low), samples.points[index]
    sides = np.abs([a.take(owner).offset(points), b.take(owner).offset(points)])
    beyond = np.array([dot(points - point[owner], way[owner]) > 0 for way in (into, -out)])
    sides = np.where(beyond, norm(points - point[owner]), sides)
    off = np.where(np.abs(early) <= 1, sides.min(axis=0), np.where(early < 0, *sides))
    real = np.maximum.reduceat(off, starts[:-1]) < FURTHEST_NODE * tolerance[chain]

    blur = BLUR_GRAINS + BLUR_NOISES * noise
    real &= tip < blur * (1 / np.maximum(np.cos(angle / 2), 1e-3) - 1) + 3 * noise
    real &= tip < 0.95 * TIP * tolerance[chain]
    real &= np.maximum(np.abs(a.offset(point)), np.abs(b.offset(point))) < 1e-3
    lines, length = sketch.straight, sketch.length
    doubt = np.where(lines, 12, 192) / length**3  # of the direction at an end, for unit noise
    real &= angle**2 > SURE_KINK * PRICE * noise**2 * (doubt[one] + doubt[other])
    sure = lines & (length > SHORTEST_LINE * sketch.noise)
    real &= angle > np.maximum(np.where(sure[one] & sure[other], BLUNT_LINES, BLUNT), least)
    return Corners(real, point, apex)


def _dissolve(sketch: Sketch, tolerance: Array, least: float, width: int) -> None:
    """Drop small spans, `width` in a row, where the spans round them make a corner."""
    length, inner = sketch.length, ~sketch.opens & ~sketch.ends
    small = inner & (length < SMALL * (BLUR_GRAINS + BLUR_NOISES * sketch.noise))
    small &= np.repeat(np.diff(sketch.starts), np.diff(sketch.starts)) > width + 1
    last = np.arange(len(length)) if width == 1 else sketch.after
    size = length * np.where(sketch.kind == GAP, 0.1, 1) + length[last] * (width - 1)
    one, other = sketch.before, sketch.after[last]
    solid = sketch.kind != GAP
    first = np.flatnonzero(small & small[last] & solid[one] & solid[other])
    if not len(first):
        return
    first = first[corners(sketch, one[first], other[first], tolerance, least).real]
    # Of rivals that lean on each other, the smallest goes.
    rank = np.full(len(length), len(length))
    rank[first[np.argsort(size[first], kind="stable")]] = np.arange(len(first))
    for step in (sketch.before, sketch.after):
        for rival in (step, step[step])[:width]:
            first = first[rank[first] <= rank[rival[first]]]
    stays = np.ones(len(length), bool)
    stays[first] = stays[last[first]] = False
    sketch.keep(stays)


def _merge_lines(sketch: Sketch) -> None:
    """Join neighbouring lines where one would do. Blur at their far ends hid that until now."""
    lines = sketch.straight
    one = np.flatnonzero(lines & lines[sketch.after] & (sketch.after != np.arange(len(lines))))
    one = one[dot(sketch.shapes.direction[one], sketch.shapes.direction[sketch.after[one]]) > 0.9]
    if not len(one):
        return
    other = sketch.after[one]
    (middle, a), (later, b) = sketch.moments(one), sketch.moments(other)
    extra = a.merged(b, later - middle)[1].line_error() - a.line_error() - b.line_error()
    joins = np.zeros(len(lines), bool)
    joins[one] = extra < 2 * PRICE * sketch.noise[one] ** 2
    one = np.flatnonzero(joins & ~joins[sketch.before])
    sketch.high[one] = sketch.reach(one, sketch.after[one])[1]
    joins, stays = np.isin(np.arange(len(lines)), one), np.ones(len(lines), bool)
    stays[sketch.after[one]] = False
    sketch.keep(stays)
    sketch.refit(np.flatnonzero(joins[stays]))


def find_corners(sketch: Sketch, tolerance: Array, least: float) -> None:
    """`tolerance` is per chain, and `least` the smallest turn that may be a corner."""
    _merge_lines(sketch)
    for width in (1, 2, 1):
        _dissolve(sketch, tolerance, least, width)
    _merge_lines(sketch)
    other = np.flatnonzero((sketch.kind != GAP) & (sketch.kind != GAP)[sketch.before])
    other = other[sketch.before[other] != other]
    if len(other):
        sketch.corner[other] = corners(sketch, sketch.before[other], other, tolerance, least).real
    gaps = np.flatnonzero(sketch.kind == GAP)
    sketch.kind[gaps] = ARC
    sketch.refit(gaps)
