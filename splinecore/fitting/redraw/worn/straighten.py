"""Give lines a second hearing, away from the blur at their ends."""

import numpy as np

from ....batch.plane import turn
from ....batch.ragged import Array
from ..primitives import Moments
from .describe import ARC, LINE, NUMBERS, PRICE
from .sketch import Sketch

FAVOUR = 2.2  # prices: along a long line, noise has many chances to look like a bend
DRIFT, LONG = 0.4, 150.0  # and some of it is slow: noises² for each of so many grains
FLAT = 0.5  # radians; a span or joint that turns more is no part of a line
ROUNDS = 3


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
    gain[one] = extra / price + NUMBERS[LINE] - FAVOUR - DRIFT * both.n.clip(0, LONG) / PRICE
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
        lines = arcs[
            bow < NUMBERS[ARC] - NUMBERS[LINE] + FAVOUR / 2 + DRIFT * sums.n.clip(0, LONG) / PRICE
        ]
        sketch.kind[lines] = LINE
        sketch.refit(lines)
