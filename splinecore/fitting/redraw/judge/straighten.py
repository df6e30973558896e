"""Give lines a second hearing, away from the blur at their ends."""

import numpy as np

from ....batch.plane import turn
from ....batch.ragged import Array
from ..describe.sketch import Sketch
from ..describe.spans import ARC, LINE, NUMBERS, PRICE
from ..primitives import Moments, squared_errors

FAVOUR = 2.2  # prices: along a long line, noise has many chances to look like a bend
FLAT = 0.5  # radians; a span or joint that turns more is no part of a line
ROUNDS = 3
END_BLURS, END_TURN = (
    7.0,
    2.3,
)  # the end of a stroke is at most so many blurs long, and turns so far
END_TRIM, END_PRICES = (
    0.22,
    0.35,
)  # without this share at each side it is flat, but for these prices


def _own_errors(sketch: Sketch, spans: Array, sums: Moments) -> Array:
    errors = np.where(sketch.kind[spans] == ARC, sums.circle_error(), sums.line_error())
    return errors + PRICE * NUMBERS[sketch.kind[spans]] * sketch.noise[spans] ** 2


def _join_pairs(sketch: Sketch) -> bool:
    """Make one line of each two neighbours that can be one. Returns whether there were any."""
    flat = sketch.length * np.abs(sketch.shapes.curvature) < FLAT
    direction, every = sketch.shapes.direction, np.arange(len(flat))
    in_line = np.abs(turn(direction, direction[sketch.after])) < FLAT
    one = np.flatnonzero(flat & flat[sketch.after] & in_line & (sketch.after != every))
    if not len(one):
        return False
    other = sketch.after[one]
    (middle, a), (later, b) = sketch.moments(one), sketch.moments(other)
    both, price = a.merged(b, later - middle)[1], PRICE * sketch.noise[one] ** 2
    extra = both.line_error() - _own_errors(sketch, one, a) - _own_errors(sketch, other, b)
    gain = np.full(len(flat), np.inf)
    gain[one] = extra / price + NUMBERS[LINE] - FAVOUR
    joins = (gain < 0) & (gain < gain[sketch.before]) & (gain <= gain[sketch.after])
    if not len(one := np.flatnonzero(joins)):
        return False
    sketch.high[one], sketch.kind[one] = sketch.reach(one, sketch.after[one])[1], LINE
    stays = np.ones(len(flat), bool)
    stays[sketch.after[one]] = False
    sketch.keep(stays)
    sketch.refit(np.flatnonzero(joins[stays]))
    return True


def straighten(sketch: Sketch) -> None:
    for _ in range(ROUNDS):
        if not _join_pairs(sketch):
            break
    flat = sketch.length * np.abs(sketch.shapes.curvature) < 2 * FLAT
    if len(arcs := np.flatnonzero(flat & (sketch.kind == ARC))):
        sums = sketch.moments(arcs)[1]
        bow = (sums.line_error() - sums.circle_error()) / (PRICE * sketch.noise[arcs] ** 2)
        lines = arcs[bow < NUMBERS[ARC] - NUMBERS[LINE] + FAVOUR / 2]
        sketch.kind[lines] = LINE
        sketch.refit(lines)


def square_ends(sketch: Sketch) -> None:
    """Find the blunt ends of narrow strokes, which blur has made to look like arcs."""
    samples, turning = sketch.samples, sketch.length * np.abs(sketch.shapes.curvature)
    short = sketch.length < END_BLURS * samples.blur[sketch.chain]
    inner = ~sketch.opens & ~sketch.ends & (sketch.before != sketch.after)
    arcs = np.flatnonzero(
        (sketch.kind == ARC) & short & inner & (turning > FLAT) & (sketch.high - sketch.low >= 8)
    )
    into = sketch.shapes.take(sketch.before[arcs]).tangent(sketch.point(arcs, sketch.low[arcs]))
    out = sketch.shapes.take(sketch.after[arcs]).tangent(sketch.point(arcs, sketch.high[arcs]))
    if not len(arcs := arcs[np.abs(turn(into, out)) > END_TURN]):
        return
    trim = ((sketch.high - sketch.low)[arcs] * END_TRIM).astype(np.intp)
    low, high = sketch.low[arcs] + trim, sketch.high[arcs] - trim
    index, _, starts = samples.between(sketch.chain[arcs], low, high)
    points, spacing = samples.points[index], samples.spacing[sketch.chain[arcs]]
    as_line = Moments.of(points, starts, np.ones(len(points)))[1].line_error()
    as_arc = squared_errors(sketch.shapes.take(arcs), points, starts)[0]
    flat = (as_line - as_arc) * spacing < END_PRICES * PRICE * sketch.noise[arcs] ** 2
    ends = arcs[flat]
    sketch.low[ends], sketch.high[ends], sketch.kind[ends] = low[flat], high[flat], LINE
    sketch.refit(ends)
