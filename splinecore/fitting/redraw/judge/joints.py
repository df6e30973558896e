"""Which joints are corners, and which small spans are only a corner's blur."""

from typing import NamedTuple

import numpy as np

from ....batch import ragged
from ....batch.plane import cross, dot, norm, turn
from ....batch.ragged import Array
from ...proof.promise import NEAR
from ...reading.statistics import quantile
from ..describe.sketch import Sketch
from ..describe.spans import ARC, GAP, LONGEST_GAP, PRICE
from ..primitives import Moments
from .manner import VERY_LONG, freehand
from .straighten import square_ends, straighten

SMALL = 2.4  # radii of the blur: a longer span is more than blur
BLUNT = np.radians(24)  # curves that meet at less flow into each other
BLUNT_BENDS = np.radians(10)
BLUNT_LINES = np.radians(5)
FREEHAND_BLUNT, FREEHAND_BLUR = np.radians(62), 0.6
FAR_TIP, CUSP = 9.0, 1.0  # grains: sides that cross further off may fold, if they come this near
SURE_KINK = 1.5  # prices that smoothing a joint has to cost for it to be a corner
SHORTEST_LINE = 40.0  # noises, for a line that meets a curve or another line at a blunt angle
SHARPEST = 0.12  # the sine of half the sharpest wedge that is told from a round end
BEND_NOISES, BEND_BLURS = 20.0, 3.5  # on each side of a freehand corner, to tell it from a bend
BEND_PRICES = 1.2  # by which two lines have to beat one arc there
SOFTEST = 3.5  # grains: a corner of a larger radius was drawn round
TIGHT_RANK, BLUR_SPREAD = 0.3, 2.0  # a scan's blurred corners are within this factor of that rank
TIP_NOISES = 3.0  # by which noise may lengthen a tip


class Meeting(NamedTuple):
    point: Array
    found: Array  # the spans do meet there
    low: Array  # positions round it, counted as in the earlier span
    high: Array


def meeting(sketch: Sketch, one: Array, other: Array) -> Meeting:
    """Extend pairs of spans until they cross, or else take the cusp at which they fold."""
    a, b = sketch.shapes.take(one), sketch.shapes.take(other)
    begin, (end, far) = sketch.high[one], sketch.reach(one, other)
    # A corner may take over up to half of a span.
    low = np.maximum((sketch.low[one] + begin + 1) >> 1, begin - 8)
    high = np.maximum(np.minimum((end + far + 1) >> 1, end + 8), low + 1)
    last, first = sketch.point(one, begin - 1), sketch.point(one, end)
    point = a.meeting(b, (last + first) / 2)
    found = np.maximum(np.abs(a.offset(point)), np.abs(b.offset(point))) < 1e-3
    outward = a.tangent(last) - b.tangent(first)
    ahead = dot(point - last, outward) / 2
    folds = (norm(outward) > 1.95) & (~found | (ahead < -1) | (ahead > FAR_TIP))
    if len(fold := np.flatnonzero(folds)):
        extreme = sketch.samples.nearest(
            sketch.chain[one[fold]], low[fold], high[fold], (last + 100 * outward)[fold]
        )
        cusp = sketch.point(one[fold], extreme)
        sides = a.take(fold).foot(cusp), b.take(fold).foot(cusp)
        point[fold], found[fold] = (sides[0] + sides[1]) / 2, norm(sides[0] - sides[1]) < CUSP
    return Meeting(point, found, low, high)


def _corners(sketch: Sketch, one: Array, other: Array, least: float) -> tuple[Array, Array]:
    """Return the turn where spans make a corner, else zero, and the share of the blur it needs."""
    samples, chain = sketch.samples, sketch.chain[one]
    a, b, noise = sketch.shapes.take(one), sketch.shapes.take(other), sketch.noise[one]
    point, real, low, high = meeting(sketch, one, other)
    apex = samples.nearest(chain, low, high, point)
    into, out = a.tangent(point), b.tangent(point)
    angle, tip = np.abs(turn(into, out)), norm(point - sketch.point(one, apex))

    # The path has to lie within the tolerance of the corner's two sides.
    index, owner, starts = samples.between(chain, low, high)
    early, points = ragged.ranges(low - apex, high - low), samples.points[index]
    sides = np.abs([a.take(owner).offset(points), b.take(owner).offset(points)])
    beyond = np.array([dot(points - point[owner], way[owner]) > 0 for way in (into, -out)])
    sides = np.where(beyond, norm(points - point[owner]), sides)
    off = np.where(np.abs(early) <= 1, sides.min(axis=0), np.where(early < 0, *sides))
    real &= np.maximum.reduceat(off, starts[:-1]) < NEAR * samples.tolerance[chain]

    per_radius = 1 / np.maximum(np.cos(angle / 2), SHARPEST) - 1 + 1e-9
    blur = (tip - TIP_NOISES * noise) / per_radius / samples.blur[chain]
    lines, length = sketch.straight, sketch.length
    doubt = np.where(lines, 12, 192) / length**3  # of the direction at an end, for unit noise
    real &= (blur < 1) & (angle**2 > SURE_KINK * PRICE * noise**2 * (doubt[one] + doubt[other]))
    sure = lines & (length > SHORTEST_LINE * sketch.noise)
    # Arcs that stand for a tightening curve leave a kink that bends the same way as they do.
    bending = sum(
        np.clip(np.sign(cross(into, out)) * s.curvature * length[i], 0, 1)
        for s, i in ((a, one), (b, other))
    )
    blunt = np.where(sure[one] & sure[other], BLUNT_LINES, BLUNT + BLUNT_BENDS * bending)
    real &= angle > np.maximum(blunt, least)
    return angle * real, blur


def _is_bend(sketch: Sketch, other: Array) -> Array:
    """Mark the corners before these spans that one arc follows about as well as two lines do."""
    samples, chain, one = sketch.samples, sketch.chain[other], sketch.before[other]
    point, _, low, high = meeting(sketch, one, other)
    apex, noise = samples.nearest(chain, low, high, point), sketch.noise[other]
    reach = np.maximum(BEND_NOISES * noise, BEND_BLURS * samples.blur[chain])
    room = np.minimum(apex - sketch.low[one], sketch.reach(one, other)[1] - apex)
    reach = np.maximum(np.minimum(reach / samples.spacing[chain], room), 4).astype(np.intp)

    def moments(low: Array, high: Array) -> Moments:
        index, _, starts = samples.between(chain, low, high)
        return Moments.of(samples.points[index], starts, samples.weights[index])[1]

    as_lines = moments(apex - reach, apex).line_error() + moments(apex, apex + reach).line_error()
    return (
        moments(apex - reach, apex + reach).circle_error()
        < as_lines + BEND_PRICES * PRICE * noise**2
    )


def _dissolve(sketch: Sketch, least: float, width: int) -> None:
    """Drop small spans, `width` in a row, where the spans round them make a corner."""
    length, inner = sketch.length, ~sketch.opens & ~sketch.ends
    small = inner & (
        length < np.maximum(SMALL * sketch.samples.blur[sketch.chain], LONGEST_GAP + 1)
    )
    small &= np.repeat(np.diff(sketch.starts), np.diff(sketch.starts)) > width + 1
    last = np.arange(len(length)) if width == 1 else sketch.after
    size = length * np.where(sketch.kind == GAP, 0.1, 1) + length[last] * (width - 1)
    one, other = sketch.before, sketch.after[last]
    solid = sketch.kind != GAP
    first = np.flatnonzero(small & small[last] & solid[one] & solid[other])
    if not len(first):
        return
    first = first[_corners(sketch, one[first], other[first], least)[0] > 0]
    # Of rivals that lean on each other, the smallest goes.
    rank = np.full(len(length), len(length))
    rank[first[np.argsort(size[first], kind="stable")]] = np.arange(len(first))
    for step in (sketch.before, sketch.after):
        for rival in (step, step[step])[:width]:
            first = first[rank[first] <= rank[rival[first]]]
    stays = np.ones(len(length), bool)
    stays[first] = stays[last[first]] = False
    sketch.keep(stays)


def _calibrate_blur(sketch: Sketch) -> None:
    """Where even the tightest square turns of a scan are soft, take that for its blur."""
    samples, one, other = sketch.samples, sketch.before, sketch.after
    assumed, allowance = samples.blur, TIP_NOISES * samples.noise / (2**0.5 - 1)
    most = np.maximum(assumed, (SOFTEST - allowance) * samples.rolls)
    small = sketch.length < SMALL * most[sketch.chain]
    side = ~small & (sketch.kind != GAP)
    turns = small & side[one] & side[other] & (one != other) & (most > assumed)[sketch.chain]
    if not len(turns := np.flatnonzero(turns)):
        return
    samples.blur = most
    angle, share = _corners(sketch, one[turns], other[turns], 0)
    starts = np.searchsorted(samples.path[sketch.chain[turns]], np.arange(samples.path.max() + 2))
    square = np.abs(angle - np.pi / 2) < np.pi / 6
    tight = quantile(np.maximum(share, 0), square, starts, TIGHT_RANK)
    samples.blur = np.clip(BLUR_SPREAD * tight[samples.path] * most, assumed, most)


def _bridge(sketch: Sketch) -> None:
    """Put an arc at each gap that is left, and between lines that bend into each other."""
    every, lines = np.arange(len(sketch.kind)), sketch.straight
    begin, direction = sketch.reach(every, sketch.after)[0], sketch.shapes.direction
    bends = (
        lines & lines[sketch.after] & (np.abs(turn(direction, direction[sketch.after])) > BLUNT / 2)
    )
    needed = (bends | (begin > sketch.high)) & ~sketch.corner[sketch.after] & ~sketch.ends
    share = np.minimum(ragged.quotient(sketch.high - sketch.low, 3), 2)
    low, high = sketch.high - share, begin + share[sketch.after]
    needed &= high > low
    sketch.high[needed] = low[needed]
    sketch.low[sketch.after[needed]] += share[sketch.after[needed]]
    sketch.keep(np.repeat(every, 1 + needed))
    new = np.cumsum(1 + needed)[needed] - 1
    sketch.low[new], sketch.high[new] = low[needed], high[needed]
    sketch.kind[new], sketch.corner[new] = GAP, False
    gaps = np.flatnonzero(sketch.kind == GAP)
    sketch.kind[gaps] = ARC
    sketch.refit(gaps)


def find_corners(sketch: Sketch, least: float, disorder: Array) -> Array:
    """Mark the corners, and return how freehand each chain is.

    `least` is the smallest turn that may be a corner.
    """
    straighten(sketch)
    _calibrate_blur(sketch)
    for width in (1, 2, 1):
        _dissolve(sketch, least, width)
    straighten(sketch)
    square_ends(sketch)
    solid, every = sketch.kind != GAP, np.arange(len(sketch.kind))
    angle, blur = np.zeros((2, len(solid)))
    if len(other := np.flatnonzero(solid & solid[sketch.before] & (sketch.before != every))):
        angle[other], blur[other] = _corners(sketch, sketch.before[other], other, least)
    by_hand = np.maximum(freehand(sketch, angle), disorder)
    # A hand leaves no blunt corners, and its tight bends are mostly meant.
    doubt = by_hand[sketch.chain]
    sketch.corner = (angle > doubt * FREEHAND_BLUNT) & (blur <= 1 - doubt * (1 - FREEHAND_BLUR))
    if len(doubtful := np.flatnonzero(sketch.corner & (doubt > 0.5))):
        sketch.corner[doubtful] = ~_is_bend(sketch, doubtful)
    # A coast has corners only where a surveyor's line meets it.
    surveyed = sketch.straight & (sketch.length > VERY_LONG * sketch.noise)
    sketch.corner &= (disorder < 1)[sketch.chain] | surveyed | surveyed[sketch.before]
    _bridge(sketch)
    return by_hand
