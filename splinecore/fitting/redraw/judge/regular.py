"""What designers make exact: level lines, parallel and square ones, and edges in line."""

import numpy as np

from ....batch import ragged
from ....batch.plane import cross, dot, from_xy
from ....batch.ragged import Array
from ..describe.sketch import Sketch
from ..describe.spans import PRICE
from ..primitives import heading

LEVEL_PRICES = 2.5  # what it is worth that a line is level or upright,
DIAGONAL_PRICES = 0.4  # that it lies at 45°,
ALIKE_PRICES = 1.2  # and that a number is the same as another in its path
STEEPEST = np.radians(14)  # no line is turned further, however short
LEADERS = 8  # different values that a path may repeat


def agree(values: Array, weights: Array, group: Array, period: float = np.inf) -> Array:
    """Make the values of a group equal where that costs little. `group` is ascending.

    A change of a value costs its weight times the change squared, in prices.
    """
    values, waiting = values.copy(), np.arange(len(values))
    for _ in range(LEADERS):
        if not len(waiting):
            break
        starts = np.append(np.flatnonzero(np.diff(group[waiting], prepend=-1)), len(waiting))
        own, weight, member = values[waiting], weights[waiting], ragged.owners(np.diff(starts))
        leader = ragged.argmax(weight, starts)[member]
        apart = own - own[leader]
        if period < np.inf:
            apart -= period * np.rint(apart / period)
        follows = apart**2 * (weight * weight[leader] / (weight + weight[leader])) <= ALIKE_PRICES
        say = weight * follows
        mean = np.add.reduceat(apart * say, starts[:-1]) / np.add.reduceat(say, starts[:-1])
        values[waiting[follows]] += (mean[member] - apart)[follows]
        waiting = waiting[~follows]
    return values


def make_regular(sketch: Sketch) -> None:
    lines = np.flatnonzero(sketch.straight)
    if not len(lines):
        return
    (_, sums), chain = sketch.moments(lines), sketch.chain[lines]
    point, direction, _ = sketch.shapes.take(lines)
    price = PRICE * sketch.noise[lines] ** 2
    stiffness = (sums.r2 - 2 * sums.line_error()) / price + 1 / STEEPEST**2
    angle = np.angle(direction)
    square, diagonal = (np.rint(angle / step) * step for step in (np.pi / 2, np.pi / 4))
    level = (angle - square) ** 2 * stiffness < LEVEL_PRICES
    slanted = np.flatnonzero(~level)
    angle[slanted] = agree(
        angle[slanted], stiffness[slanted], sketch.samples.path[chain[slanted]], np.pi / 2
    )
    angle = np.where((angle - diagonal) ** 2 * stiffness < DIAGONAL_PRICES, diagonal, angle)
    direction = heading(np.where(level, square, angle))
    direction[level] = from_xy(np.rint(direction.real), np.rint(direction.imag))[level]
    for axis in (1, 1j):
        some = np.flatnonzero(level & (dot(direction, np.array(axis)) != 0))
        height = cross(np.array(axis), point[some])
        point[some] += 1j * axis * (agree(height, (sums.n / price)[some], chain[some]) - height)
    sketch.shapes.point[lines], sketch.shapes.direction[lines] = point, direction
