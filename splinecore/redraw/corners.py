"""Which joints of a sketch are corners, and which short spans are only a corner's blur."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.plane import dot, is_level, norm, turn, unit
from ..geometry.ragged import Array, quantile
from . import prices
from .models import decide
from .sketch import Sketch
from .wear.marks import tool_marks

_BANDS = np.array([0, 1, 3, 6, 12, 20])[:, None]  # samples from a tip, between which turns are read


class Meeting(NamedTuple):
    """Where pairs of spans cross, once they are extended."""

    tip: Array
    found: Array  # they do cross
    apex: Array  # the position nearest to the tip, counted as in the earlier span
    into: Array  # their directions at the tip
    out: Array
    cut: Array  # how far the tip is from the apex

    @property
    def angle(self) -> Array:
        return np.abs(turn(self.into, self.out)) * self.found

    @property
    def cut_per_radius(self) -> Array:
        return 1 / np.maximum(np.cos(self.angle / 2), 0.12) - 1 + 1e-9

    @property
    def radius(self) -> Array:
        return self.cut / self.cut_per_radius


def meeting(sketch: Sketch, one: Array, other: Array, gap: Array | int = 0) -> Meeting:
    """`gap` counts the samples between them."""
    samples, chain, begin = sketch.samples, sketch.chain[one], sketch.high[one]
    a, b = sketch.shapes.take(one), sketch.shapes.take(other)
    tip = a.meeting(b, (samples.at(chain, begin - 1) + samples.at(chain, begin + gap)) / 2)
    found = np.maximum(np.abs(a.offset(tip)), np.abs(b.offset(tip))) < 1e-3
    # A corner may take over up to half of a span.
    low = begin - np.minimum((sketch.counts[one] - 1) >> 1, 8)
    high = begin + gap + np.minimum((sketch.counts[other] - 1) >> 1, 8) + 1
    apex = samples.nearest(chain, low, high, tip)
    cut = norm(tip - samples.at(chain, apex))
    return Meeting(tip, found, apex, a.tangent(tip), b.tangent(tip), cut)


def tip_reach(sketch: Sketch, one: Array, other: Array) -> Array:
    """Return how far a tip may stand out from the samples: as far as blur can have cut it back."""
    samples = sketch.samples
    scanned = samples.steps * samples.spacing < prices.DENSE * samples.source.counts
    reach = np.where(sketch.lines[one] & sketch.lines[other], prices.BLUR, prices.CURVE_TIP)
    return np.where(scanned[sketch.chain[one]], prices.SCAN_TIP, reach)


def path_mean(sketch: Sketch, values: Array) -> Array:
    """Return for each chain the mean along its whole path of a value of the spans."""
    path = sketch.samples.path
    sums = (np.bincount(path[sketch.chain], sketch.length * v, path[-1] + 1) for v in (values, 1))
    return (next(sums) / (next(sums) + 1e-9))[path]


def read_style(sketch: Sketch) -> Array:
    """Return (evidence, chains): how each chain's path was drawn, and what tool it came through."""
    samples, length, after = sketch.samples, sketch.length, sketch.neighbours[1]
    path, source, count = samples.path[sketch.chain], samples.source, samples.path.max() + 1
    small = length < prices.SMALL
    other, gap = np.where(small[after], after[after], after), (sketch.counts * small)[after]
    joints = meeting(sketch, np.arange(len(after)), other, gap)
    radius, starts = joints.radius, np.searchsorted(path, np.arange(count + 1))
    square = (np.abs(joints.angle - np.pi / 2) < np.pi / 6) & ~small & ~small[other]
    level = is_level(sketch.shapes.direction, prices.NEARLY_LEVEL) & sketch.lines & ~small
    around, long = samples.steps * samples.spacing, sketch.lines & ~small
    own = [np.log(around), np.log(around / source.counts), source.closed]
    own += [np.bincount(sketch.chain, length * m, len(around)) / around for m in (level, long)]
    radii = (np.log1p(quantile(radius, square, starts, rank))[samples.path] for rank in (0.25, 0.6))
    rough = np.log(sketch.errors(np.arange(len(after))) / length + 1e-3)
    shares = level, long, sketch.lines * np.log(length), np.log(length), square, square * level
    means = [path_mean(sketch, share) for share in (*shares, rough)]
    return np.array([*own, *radii, *means, *tool_marks(source, samples.path)])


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
    sketch: Sketch, style: Array, one: Array, other: Array, gap: Array
) -> tuple[Meeting, list[Array]]:
    joints, chain = meeting(sketch, one, other, gap), sketch.chain[one]
    side = np.sign(turn(joints.into, joints.out))
    back, on = (
        np.diff(sketch.samples.at(chain, joints.apex + k * _BANDS), axis=0) for k in (-1, 1)
    )
    turns = (turn(-back, on) * side + 1) % (2 * np.pi)  # a needle may turn by over half a circle
    sizes = joints.cut, joints.radius, *_errors(sketch, one, other, gap, joints)
    evidence = [joints.angle, gap, *turns, *(np.log(size + 0.05) for size in sizes)]
    longer = sketch.counts[one] > sketch.counts[other]
    for span in np.where(longer, [one, other], [other, one]):
        _, way, curvature = sketch.shapes.take(span)
        level = sketch.lines[span] & is_level(way, prices.NEARLY_LEVEL)
        evidence += [np.log(sketch.length[span]), np.arcsinh(30 * curvature * side)]
        evidence += [sketch.lines[span], level]
    return joints, [*evidence, *style[:, chain]]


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
    style: Array
    least_turn: float  # in radians
    favour: float  # added to the logarithm of a corner's odds
    from_greys: bool = False

    def odds(self, sketch: Sketch, one: Array, other: Array, gap: Array) -> tuple[Meeting, Array]:
        joints, evidence = corner_evidence(sketch, self.style, one, other, gap)
        turns, radius = joints.angle > max(self.least_turn, prices.SLIGHT), joints.radius
        odds = np.where(turns, decide("corner", evidence)[0] + self.favour, -np.inf)
        freehand = ~sketch.samples.closed & (path_mean(sketch, ~sketch.lines) > 0)
        unblurred = np.maximum(freehand[sketch.chain[one]], self.from_greys / 2)
        odds -= prices.UNBLURRED * unblurred * (radius > prices.BLUR)
        # Where a long line leaves no room for a bend, there is nothing else that it could be.
        lengths, lines = (x[np.array([one, other])] for x in (sketch.length, sketch.lines))
        plain = lines.any(axis=0) & (lengths.min(axis=0) > prices.FACET) & (radius < 1)
        plain |= lines.all(axis=0) & (lengths.prod(axis=0) > prices.LONG_LINE**2) & (2 * radius < 1)
        plain &= turns & (joints.angle > prices.SHARP) & (gap == 0)
        return joints, np.where(plain, np.inf, odds)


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
    angle[other] = joints.angle * (odds > 0)
    return replace(sketch, corner=angle)
