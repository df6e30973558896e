"""Chain open paths whose ends meet, two at a time and never through a junction.

Chain i has the ends 2i, its start, and 2i + 1.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.curves import LINE, MOVE, Curves
from ..geometry.plane import norm
from ..geometry.ragged import Array
from .paths import Paths

TOUCHING = 1e-3  # of the distance: so close, a piece shorter than the distance is joined first
_FINEST_GRID = 1 << 26  # cells across the drawing, so that a cell's number fits an integer


class Joined(NamedTuple):
    curves: Curves
    first: Array  # (new chains,) the lowest of the old chains in each
    into: Array  # (old chains,) the new chain that each went into
    order: Array  # (segments,) where each segment came from


def _cells(points: Array, group: Array, size: float) -> tuple[Array, int]:
    """Return a number for each point's cell, and by how much that grows per column."""
    x, y = (((v - v.min()) / size).astype(np.int64) + 1 for v in (points.real, points.imag))
    columns, column = np.unique(
        group.astype(np.int64) * (4 * _FINEST_GRID) + x, return_inverse=True
    )
    # Empty columns shrink to one, which keeps the numbers small and neighbours adjacent.
    column = np.cumsum(np.minimum(np.diff(columns, prepend=-2), 2))[column]
    return column * (4 * _FINEST_GRID) + y, 4 * _FINEST_GRID


def _pairs(points: Array, group: Array, own: Array, distance: float) -> tuple[Array, Array]:
    """Return the points that are each other's only neighbour, not counting their `own`."""
    if not len(points):
        return group, group
    extent = max(np.ptp(points.real), np.ptp(points.imag))
    size = max(distance, extent / _FINEST_GRID, 1e-300)
    # Four in one small cell are a junction, and need no search. That bounds the work.
    _, cell, crowd = np.unique(
        _cells(points, group, size / 1.5)[0], return_inverse=True, return_counts=True
    )
    number, column = _cells(points, group, size)
    order = np.argsort(number, kind="stable")
    seekers, ordered = order[crowd[cell[order]] < 4], number[order]
    neighbours, partner = np.zeros(len(points), np.intp), np.zeros(len(points), np.intp)
    for shift in (-column, 0, column):
        first = np.searchsorted(ordered, number[seekers] + shift - 1)
        counts = np.searchsorted(ordered, number[seekers] + shift + 2) - first
        one, other = np.repeat(seekers, counts), order[ragged.ranges(first, counts)]
        near = (
            (one != other)
            & (own[one] != own[other])
            & (norm(points[one] - points[other]) <= distance)
        )
        neighbours += np.bincount(one[near], minlength=len(points))
        partner[one[near]] = other[near]
    lone = np.flatnonzero((neighbours == 1) & (neighbours[partner] == 1))
    return lone, partner[lone]


def _partners(curves: Curves, group: Array, active: Array, distance: float) -> Array:
    """Return the end that each end is joined to, or −1."""
    points = np.column_stack([curves.first_points, curves.last_points]).ravel()
    segment = np.column_stack([curves.starts[:-1], curves.starts[1:] - 1]).ravel()
    index, partner = np.arange(len(points)), np.full(len(points), -1)
    chain = index >> 1
    sizes = curves.sizes()
    loose = (
        (~curves.closed & (sizes > 0))[chain] & active[segment] & (curves.kinds[segment] != MOVE)
    )
    short = (sizes <= distance)[chain]
    own = np.where(
        short | (curves.counts == 1)[chain] & (curves.kinds[segment] == LINE), chain * 2, index
    )
    for reach in (TOUCHING * distance, distance) if short.any() else (distance,):
        ends = np.flatnonzero(loose & (partner < 0))
        one, other = (ends[i] for i in _pairs(points[ends], group[chain[ends]], own[ends], reach))
        wanted = short[one] | short[other] | (reach == distance)
        partner[one[wanted]] = other[wanted]
    return partner


def walk(partner: list[int]) -> tuple[list[int], list[int], list[bool]]:
    """Return the end by which each old chain is entered, in order; then sizes and closedness."""
    entries: list[int] = []
    sizes, loops = [], []
    seen = [False] * (len(partner) // 2)
    for chain in range(len(seen)):
        if seen[chain]:
            continue
        onward, end = [2 * chain], partner[2 * chain + 1]
        while end >= 0 and end != 2 * chain:
            onward.append(end)
            end = partner[end ^ 1]
        loops.append(end >= 0)
        back, end = [], -1 if loops[-1] else partner[2 * chain]
        while end >= 0:
            back.append(end ^ 1)
            end = partner[end ^ 1]
        for entry in back[::-1] + onward:
            seen[entry // 2] = True
            entries.append(entry)
        sizes.append(len(back) + len(onward))
    return entries, sizes, loops


def _within_stacking(partner: Array, paths: Paths) -> Array:
    """Part each line of joined chains at every object that overlaps one of them."""
    if paths.stacking is None:
        return partner
    entries, sizes, _ = map(np.array, walk(partner.tolist()))
    line = np.empty(len(entries), np.int64)
    line[entries >> 1] = ragged.owners(sizes)
    line *= paths.stacking.shape[1] + 1
    covers = np.unique(line + paths.stacking[:, paths.path])
    layer = np.searchsorted(covers, line + paths.path, "right")
    return np.where(layer.repeat(2) == layer[partner >> 1], partner, -1)


def join(paths: Paths, group: Array, active: Array, distance: float) -> Joined:
    """Join chains of one group at `active` segments. The lowest of each keeps its direction."""
    curves = paths.curves
    partner = _within_stacking(_partners(curves, group, active, distance), paths)
    entries, sizes, loops = map(np.array, walk(partner.tolist()))
    chains, flip = entries >> 1, entries % 2 == 1
    firsts = ragged.offsets(sizes)
    pieces = curves.take(chains)
    order = curves.segments_of(chains)[pieces.reversal(flip)]
    pieces = pieces.reversed(flip)
    closed = loops | pieces.closed[firsts[:-1]]
    joined = Curves(pieces.cubics.copy(), pieces.kinds, pieces.starts[firsts], closed).welded()
    joined.straightened()
    into = np.empty(len(curves), np.intp)
    into[chains] = ragged.owners(sizes)
    return Joined(joined, np.minimum.reduceat(chains, firsts[:-1]), into, order)
