"""What designers make exact: level lines, parallel and square ones, and edges in line."""

from dataclasses import replace

import numpy as np

from ....batch import ragged
from ....batch.plane import cross, dot, from_xy
from ....batch.ragged import Array
from ... import prices
from ...reading.circles import Shapes, heading
from ..describe.sketch import Sketch


def agree(values: Array, weights: Array, group: Array, period: float = np.inf) -> Array:
    values, waiting = values.copy(), np.arange(len(values))
    for _ in range(8):
        if not len(waiting):
            break
        starts = np.append(np.flatnonzero(np.diff(group[waiting], prepend=-1)), len(waiting))
        own, weight, member = values[waiting], weights[waiting], ragged.owners(np.diff(starts))
        leader = ragged.argmax(weight, starts)[member]
        apart = own - own[leader]
        if period < np.inf:
            apart -= period * np.rint(apart / period)
        follows = apart**2 * (weight * weight[leader] / (weight + weight[leader])) <= prices.ALIKE
        say = weight * follows
        mean = np.add.reduceat(apart * say, starts[:-1]) / np.add.reduceat(say, starts[:-1])
        values[waiting[follows]] += (mean[member] - apart)[follows]
        waiting = waiting[~follows]
    return values


def tie_lines(sketch: Sketch) -> Sketch:
    lines = np.flatnonzero(sketch.lines)
    (_, sums), chain = sketch.moments(lines), sketch.chain[lines]
    point, direction, flat = sketch.shapes.take(lines)
    stiffness = (sums.r2 - 2 * sums.line_error()) + 1 / prices.STEEPEST**2
    angle = np.angle(direction)
    square, diagonal = (np.rint(angle / step) * step for step in (np.pi / 2, np.pi / 4))
    level = (angle - square) ** 2 * stiffness < prices.SQUARE
    slanted = np.flatnonzero(~level)
    angle[slanted] = agree(
        angle[slanted], stiffness[slanted], sketch.samples.path[chain[slanted]], np.pi / 2
    )
    angle = np.where((angle - diagonal) ** 2 * stiffness < prices.DIAGONAL, diagonal, angle)
    direction = heading(np.where(level, square, angle))
    direction[level] = from_xy(np.rint(direction.real), np.rint(direction.imag))[level]
    for axis in (1, 1j):
        some = np.flatnonzero(level & (dot(direction, np.array(axis)) != 0))
        height = cross(np.array(axis), point[some])
        point[some] += 1j * axis * (agree(height, sums.n[some], chain[some]) - height)
    return replace(sketch, shapes=sketch.shapes.replaced(lines, Shapes(point, direction, flat)))
