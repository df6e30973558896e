"""Where curves turn back in x or in y, by more than the tolerance."""

from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.curves import KINK, LINE, Curves
from ..geometry.plane import dot, norm, unit
from ..geometry.polylines import point_at
from ..geometry.ragged import Array

ON_NODE = 0.3  # tolerances: an extreme this near to a node is that node,
NEARLY_LEVEL = np.radians(1.0)  # and so is one whose node's handles only have to turn this far
FAITHFUL = 0.2  # tolerances by which a redrawn curve may change, to do with fewer nodes

MOST_ROUNDS = 64  # each drops about half of the low bumps that are left


class Extremes(NamedTuple):
    """In order along the curves. One at a node has the parameter 0."""

    segment: Array
    t: Array
    outward: Array  # ±1 or ±1j


def breaks(curves: Curves) -> Array:
    """Mark the segments that do not carry on a smooth curve."""
    lines = curves.kinds == LINE
    marks = (curves.turns() > KINK) | lines | lines[curves.before]
    marks[curves.starts[:-1][~curves.closed]] = True
    return marks


def _turning_points(values: Array) -> Array:
    """Return (2, m) ascending parameters at which (4, m) Béziers are stationary, or else 1."""
    a, b, c = np.diff(values, axis=0)
    square, half = a - 2 * b + c, b - a
    reach = half * half - square * a
    q = -half - np.copysign(np.sqrt(np.maximum(reach, 0)), half)
    with np.errstate(all="ignore"):
        t = np.array([q / square, a / q])
    return np.sort(np.where((reach > 0) & (t > 0) & (t < 1), t, 1), axis=0)


def _standing(values: Array, run: Array, height: Array) -> Array:
    """Return the turning points inside runs that are left once lower bumps are ironed out."""
    index = np.arange(len(values))
    for _ in range(MOST_ROUNDS):
        for plateaus in (True, False):
            rise, same = np.diff(values[index]), np.diff(run[index]) == 0
            inner = same[:-1] & same[1:]
            idle = inner & (rise[:-1] == 0 if plateaus else rise[:-1] * rise[1:] >= 0)
            index = index[np.concatenate([[True], ~idle, [True]])]
        same = np.diff(run[index]) == 0
        inner = np.concatenate([[False], same[:-1] & same[1:], [False]])
        step = np.where(same, np.abs(np.diff(values[index])), np.inf)
        low = (step < height[index[1:]]) & (inner[:-1] | inner[1:])
        low &= (step < np.append(np.inf, step[:-1])) & (step <= np.append(step[1:], np.inf))
        if not low.any():
            break
        index = index[~(inner & (np.append(low, False) | np.append(False, low)))]
    same = np.diff(run[index]) == 0
    return index[1:-1][same[:-1] & same[1:]]


def _along(curves: Curves, axis: complex, marks: Array, tolerance: Array) -> Extremes:
    heights = dot(curves.cubics, np.array(axis))
    t = np.vstack([np.zeros(len(marks)), _turning_points(heights), np.ones(len(marks))])
    values = point_at(heights[:, None], t)
    values = np.where(t == 1, heights[3], values)
    # A smooth ring is read from its highest point round to that again.
    rings = np.flatnonzero(ragged.count_true(marks, curves.starts) == 0)
    t, values, first = t.T.ravel(), values.T.ravel(), 4 * curves.starts
    start = 4 * ragged.first_true(marks, curves.starts)
    start[rings] = ragged.argmax(values, first)[rings]
    counts = 4 * curves.counts + np.isin(np.arange(len(curves)), rings)
    chain = ragged.owners(counts)
    order = first[chain] + ragged.ranges(start - first[:-1], counts) % (4 * curves.counts[chain])
    begins = marks[order >> 2] & (order % 4 == 0)
    begins[ragged.offsets(counts)[:-1]] = True
    found = _standing(values[order], np.cumsum(begins), tolerance[chain])
    point = np.append(order[found], start[rings])
    leave, arrive = curves.end_tangents()
    segment, t = point >> 2, t[point]
    curl = (1 - t) * np.diff(heights, 2, axis=0)[0, segment] + t * np.diff(heights, 2, axis=0)[
        1, segment
    ]
    for end, tangent in enumerate((leave, arrive)):
        near = norm(point_at(curves.cubics[:, segment], t) - curves.cubics[3 * end, segment])
        level = np.abs(dot(unit(tangent[segment]), np.array(axis))) < NEARLY_LEVEL
        snaps = (near < ON_NODE * tolerance[curves.chain[segment]]) | (
            level & (np.abs(t - end) < 0.1)
        )
        t = np.where(snaps, end, t)
    segment, t = np.where(t == 1, curves.after[segment], segment), t % 1
    inside = (t > 0) | ~marks[segment]
    return Extremes(segment[inside], t[inside], np.where(curl > 0, -axis, axis)[inside] + 0j)


def find_extremes(curves: Curves, tolerance: Array) -> Extremes:
    """`tolerance` has a value for each chain."""
    marks = breaks(curves)
    segment, t, outward = map(
        np.concatenate, zip(*(_along(curves, axis, marks, tolerance) for axis in (1, 1j)))
    )
    order = np.lexsort((t, segment))
    order = order[
        (np.diff(segment[order], prepend=-1) != 0) | (np.diff(t[order], prepend=0) > 1e-6)
    ]
    return Extremes(segment[order], t[order], outward[order])
