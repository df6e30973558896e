"""A node wherever a curve turns back in x or in y by more than the tolerance."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .fit.follow import Ends, trace_between
from .fit.promise import conformed, keep_promise
from .geometry import ragged
from .geometry.arcs import nearly_arcs
from .geometry.columns import Columns
from .geometry.cubics import point_at
from .geometry.curves import KINK, Curves, unlike
from .geometry.places import (
    from_nodes,
    numbered,
    source_segments,
    stood_for,
    stretches,
    with_nodes,
)
from .geometry.plane import dot, norm, unit
from .geometry.ragged import Array
from .proof.tolerances import own_tolerances
from .symmetry.exact import keep_symmetry
from .symmetry.laps import Laps

ON_NODE = 0.3  # tolerances: an extreme this near to a node snaps to that node
NEARLY_LEVEL = np.radians(1.0)  # an extreme also snaps to a node whose handles are this near level
NEAR_END = 0.1  # in t: how near to its node an extreme has to be, to snap by NEARLY_LEVEL
SAME_PARAMETER = 1e-6
FAITHFUL = 0.2  # tolerances by which a redrawn curve may change, if that saves nodes

MOST_ROUNDS = 64  # rounds of dropping low bumps; each drops about half of those that are left

SLACK = 1 / 8  # tolerances: the precision of a new node's place on the source
INSIDE = 1e-4  # share of a segment that a new node keeps away from its ends


class Extremes(Columns):
    """Extreme points, in order along the curves. An extreme at a node has t = 0."""

    segment: Array
    t: Array
    outward: Array  # the direction in which the curve peaks: ±1 or ±1j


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
    """Return the turning points inside runs that remain once bumps under `height` are dropped."""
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
    # A smooth ring is read for one lap, starting and ending at its highest point.
    rings = np.flatnonzero(~curves.have(marks))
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
    early, late = np.diff(heights[:, segment], 2, axis=0)
    curl = (1 - t) * early + t * late
    for end, tangent in enumerate((leave, arrive)):
        near = norm(point_at(curves.cubics[:, segment], t) - curves.cubics[3 * end, segment])
        level = np.abs(dot(unit(tangent[segment]), np.array(axis))) < NEARLY_LEVEL
        snaps = (near < ON_NODE * tolerance[curves.chain[segment]]) | (
            level & (np.abs(t - end) < NEAR_END)
        )
        t = np.where(snaps, end, t)
    segment, t = np.where(t == 1, curves.after[segment], segment), t % 1
    inside = (t > 0) | ~marks[segment]
    return Extremes(segment[inside], t[inside], np.where(curl > 0, -axis, axis)[inside] + 0j)


def find_extremes(curves: Curves, tolerance: Array) -> Extremes:
    """Return the extremes in x and y that stand out by more than their chain's `tolerance`."""
    marks = curves.breaks()
    found = Extremes.extended(*(_along(curves, axis, marks, tolerance) for axis in (1, 1j)))
    found = found.take(np.lexsort((found.t, found.segment)))
    apart = np.diff(found.t, prepend=0) > SAME_PARAMETER
    return found.take(apart | (np.diff(found.segment, prepend=-1) != 0))


class Split(NamedTuple):
    curves: Curves
    node: Array  # the segment that starts at each extreme
    changed: Array  # marks the segments that were split, or had a handle turned


def _nearest_places(
    source: Curves, result: Curves, segment: Array, points: Array, tolerance: Array
) -> Array:
    """Return places on the source for points that lie in order along these segments of a result."""
    held, piece = np.unique(segment, return_inverse=True)
    laps = Laps.along(stood_for(source, result, held), SLACK * tolerance[result.chain[held]])
    shares = np.clip(laps.nearest(piece, points), INSIDE, 1 - INSIDE)
    return laps.places(piece, shares[np.lexsort((shares, piece))])


def split_at(source: Curves, result: Curves, extremes: Extremes, tolerance: Array) -> Split:
    """Put a node with level handles at each extreme. `result` has places on the `source`."""
    segment, t, outward = extremes
    inner = t > 0
    node = segment + np.cumsum(inner)
    curves = replace(result, cubics=result.cubics.copy())
    if inner.any():
        curves, new = with_nodes(result, segment[inner], t[inner])
        place = _nearest_places(source, result, segment[inner], curves.cubics[0, new], tolerance)
        curves.placed[0, new] = curves.placed[1, new - 1] = place
    changed, before = np.zeros(len(curves.kinds), bool), curves.before[node]
    for handle, own in ((1, node), (2, before)):
        point, tip = curves.cubics[0, node], curves.cubics[handle, own]
        changed[own] |= inner | (dot(tip - point, outward) != 0)
        np.copyto(tip.real, point.real, where=outward.imag == 0)
        np.copyto(tip.imag, point.imag, where=outward.real == 0)
        curves.cubics[handle, own] = tip
    return Split(curves, node, changed)


def refitted(source: Curves, split: Split, tolerance: Array, arcs: bool) -> Curves:
    """Fit from each extreme to the next, or to a corner or a line, where that saves a node.

    With `arcs`, a circular arc is tried first.
    """
    curves, marks = split.curves, split.curves.breaks()
    marks[split.node] = True
    cut = curves.cut(marks)
    pieces = cut.pieces
    touched = pieces.have(split.changed[cut.order])
    if not len(some := np.flatnonzero(touched & (pieces.counts > 1))):
        return curves
    first, last = cut.order[pieces.starts[some]], cut.order[pieces.starts[some + 1] - 1]
    old, chain = pieces.take(some), cut.parent[some]
    ends = Ends(old.end_points, unit(old.end_directions()))
    behind = stretches(source, chain, old.end_places, False)
    if arcs:
        new = conformed(behind, nearly_arcs(*ends), tolerance[chain])
    else:  # at a corner, the fit may choose its own direction
        kinked, following = curves.turns() > KINK, curves.after[last]
        smooth = ~np.array([kinked[first], kinked[following] & (following != last)])
        new = trace_between(behind, tolerance[chain], Ends(ends.points, ends.directions * smooth))
    fewer = np.flatnonzero(new.counts < old.counts)
    return cut.mend(pieces.replaced(some[fewer], new.take(fewer)))


def _proven(
    source: Curves, old: Curves, new: Curves, tolerance: Array, tips: bool = False
) -> Curves:
    suspect = unlike(new, old)
    return keep_promise(source, new, suspect, tolerance[new.chain], None if tips else suspect)


def _split(source: Curves, result: Curves, height: Array, aim: Array, tips: bool = False) -> Curves:
    """Split at the extremes that a refit or the proof has raised, and prove that in turn."""
    for _ in range(2):
        split = split_at(source, result, find_extremes(result, height), aim)
        if not split.changed.any():
            break
        result = _proven(source, result, split.curves, aim, tips)
    return result


def split_only(source: Curves, result: Curves, chains: Array, tolerance: Array) -> Curves:
    """Restore the extremes that mending took from these chains, without moving any curve."""
    found = find_extremes(result, tolerance)
    found = found.take((found.t > 0) & np.isin(result.chain[found.segment], chains))
    return split_at(source, result, found, tolerance).curves


def fitted_with_extremes(
    source: Curves, result: Curves, tolerance: Array, path: Array | None, aim: Array | None = None
) -> Curves:
    """Return the result with nodes at its extremes. Symmetry is kept if `path` is given.

    With an `aim`, the source is a drawing: it is followed that closely, and its arcs stay arcs.
    """
    arcs, aim = aim is not None, tolerance if aim is None else aim
    split = split_at(source, result, find_extremes(result, tolerance), aim)
    result = _proven(source, result, refitted(source, split, aim, arcs), aim)
    if path is not None:
        result = keep_symmetry(source, result, aim, path, refits=False, upright=True)
    return _split(source, result, tolerance, aim)


def _placed_like(source: Curves, drawn: Curves, result: Curves, tolerance: Array) -> Curves:
    """Turn places on the numbered drawing into places on its source."""
    segment = source_segments(drawn, result)
    begin, inner = drawn.placed[0, segment], np.flatnonzero(result.placed[0] > segment)
    if len(inner):
        inner = inner[np.argsort(result.placed[0, inner])]
        points = result.cubics[0, inner]
        begin[inner] = _nearest_places(source, drawn, segment[inner], points, tolerance)
    return from_nodes(result, begin, drawn.end_places)


def redrawn_with_extremes(
    source: Curves, drawn: Curves, tolerance: Array, path: Array | None
) -> Curves:
    """Add nodes at the extremes of a redrawn result, following it and not its worn source."""
    model, own = numbered(drawn), own_tolerances(source, tolerance)
    result = fitted_with_extremes(model, model, own, path, FAITHFUL * own)
    result = _proven(source, drawn, _placed_like(source, drawn, result, tolerance), tolerance, True)
    return _split(source, result, own, tolerance, tips=True)
