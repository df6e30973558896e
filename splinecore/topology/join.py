"""Chain open paths whose ends meet, two at a time and never through a junction.

Lines that lie on other lines count once. Chain i has the ends 2i, its start, and 2i + 1.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.capsules import Budget, neighbours
from ..geometry.cubics import polygon_lengths
from ..geometry.curves import LINE, MOVE, Curves
from ..geometry.graphs import trails
from ..geometry.grid import Grid
from ..geometry.plane import cross, norm, segment_distance
from ..geometry.ragged import Array
from .paths import Paths

PARALLEL = 0.05  # share of a short line's length by which it may be off the line that it lies on
SLIVER = 1e-3  # a ring with less area per squared size only goes there and back

TOUCHING = 1e-3  # share of the join distance within which tiny pieces are joined first
CROWD, CROWD_CELLS = 4, 1.5  # CROWD ends in a cell, distance / CROWD_CELLS wide, are a junction


def _encloses(curves: Curves, distance: float) -> Array:
    polygon = curves.cubics - curves.first_points[curves.chain]
    area = curves.sums(cross(polygon[:-1], polygon[1:]).sum(axis=0)) / 2
    is_ring = norm(curves.last_points - curves.first_points) <= distance
    return is_ring & (np.abs(area) > SLIVER * curves.sizes() ** 2)


def _lies_on(curves: Curves, one: Array, other: Array, reach: Array) -> Array:
    a, b = curves.cubics.take(one, axis=1), curves.cubics.take(other, axis=1)
    away = segment_distance(a[::3] - b[0], b[3] - b[0]).max(axis=0)
    bent = np.flatnonzero((curves.kinds[one] != LINE) | (curves.kinds[other] != LINE))
    a, b = a[:, bent], b[:, bent]
    away[bent] = np.minimum(norm(a - b).max(axis=0), norm(a - b[::-1]).max(axis=0))
    return away < reach[one]


def _without_parts_of_rings(curves: Curves, rings: Array, pairs: Array) -> Array:
    stays = np.bincount(pairs[0], minlength=len(curves.kinds)) == 0
    return pairs[:, ~(rings & curves.have(stays))[curves.chain[pairs[0]]]]


def find_doubles(paths: Paths, group: Array, free: Array, distance: float, budget: Budget) -> Array:
    """Return (2, m): segments to drop, and the segment of their group that each lies on.

    Only `free` segments at the ends of a chain go, so none falls apart. A ring goes only
    as a whole, and only if it has no fill.
    """
    curves, rings = paths.curves, _encloses(paths.curves, distance)
    hollow = np.zeros(len(rings), bool) if paths.hollow is None else paths.hollow[paths.path]
    free, in_ring = free & (hollow | ~rings)[curves.chain], rings[curves.chain]
    reach = np.minimum(distance, PARALLEL * polygon_lengths(curves.cubics))
    # Of two equal segments, keep the one that may not go, or is in the plainer ring or longer line.
    rank = np.argsort(
        np.lexsort((np.where(rings, curves.counts, -curves.counts)[curves.chain], ~in_ring, free))
    )
    found = [np.zeros((2, 0), np.intp)]
    for pairs in neighbours(curves, group, distance, budget):
        one, other = pairs = pairs[:, free[pairs[0]] & paths.may_join(*curves.chain[pairs])]
        one, other = pairs = pairs[
            :, _lies_on(curves, one, other, reach) & (in_ring[other] >= in_ring[one])
        ]
        found.append(pairs[:, (rank[other] < rank[one]) | ~_lies_on(curves, other, one, reach)])
    pairs = np.concatenate(found, axis=1)
    pairs = _without_parts_of_rings(curves, rings, pairs)
    pairs = _without_parts_of_rings(curves, rings, pairs[:, ~np.isin(pairs[1], pairs[0])])
    stays = np.append(0, np.cumsum(np.bincount(pairs[0], minlength=len(free)) == 0))
    first, last = curves.starts[ragged.windows(curves.chain[pairs[0]], 2)]
    return pairs[:, (stays[pairs[0]] == stays[first]) | (stays[pairs[0]] == stays[last])]


class Joined(NamedTuple):
    curves: Curves
    first: Array  # (new chains,) the lowest-numbered old chain in each
    into: Array  # (old chains,) the new chain that each went into
    order: Array  # (segments,) where each segment came from


def _pairs(points: Array, group: Array, own: Array, distance: float) -> tuple[Array, Array]:
    """Return the points that are each other's only neighbour, not counting their `own`."""
    if not len(points):
        return group, group
    # A crowd needs no search, which bounds the work.
    seekers = np.flatnonzero(Grid(points, group, distance / CROWD_CELLS).crowds() < CROWD)
    others, partner = np.zeros((2, len(points)), np.intp)
    for one, other in Grid(points, group, distance).near(points[seekers], group[seekers]):
        one = seekers[one]
        near = (own[one] != own[other]) & (norm(points[one] - points[other]) <= distance)
        np.add.at(others, one[near], 1)
        partner[one[near]] = other[near]
    lone = np.flatnonzero((others == 1) & (others[partner] == 1))
    return lone, partner[lone]


def _partners(curves: Curves, group: Array, active: Array, distance: float) -> Array:
    """Return the end that each end is joined to, or −1."""
    points, segment = curves.end_points.T.ravel(), curves.end_segments.T.ravel()
    index, partner = np.arange(len(points)), np.full(len(points), -1)
    chain, sizes, kinds = index >> 1, curves.sizes(), curves.kinds[segment]
    loose = (~curves.closed & (sizes > 0))[chain] & active[segment] & (kinds != MOVE)
    short = (sizes <= distance)[chain]
    own = np.where(short | (curves.counts == 1)[chain] & (kinds == LINE), chain * 2, index)
    for reach in (TOUCHING * distance, distance) if short.any() else (distance,):
        ends = np.flatnonzero(loose & (partner < 0))
        one, other = (ends[i] for i in _pairs(points[ends], group[chain[ends]], own[ends], reach))
        wanted = short[one] | short[other] | (reach == distance)
        partner[one[wanted]] = other[wanted]
    return partner


def _within_stacking(partner: Array, paths: Paths) -> Array:
    """Break each line of joined chains at every object that overlaps one of them."""
    if paths.stacking is None:
        return partner
    line = trails(partner).of_chains.astype(np.int64) * (paths.stacking.shape[1] + 1)
    covers = ragged.distinct(line + paths.stacking[:, paths.path])
    layer = np.searchsorted(covers, line + paths.path, "right")
    return np.where(layer.repeat(2) == layer[partner >> 1], partner, -1)


def join(paths: Paths, group: Array, active: Array, distance: float) -> Joined:
    """Join chains of one group at `active` segments, in the direction of the lowest-numbered."""
    curves = paths.curves
    partner = _within_stacking(_partners(curves, group, active, distance), paths)
    lines = trails(partner)
    order = curves.segments_of(lines.chain)[curves.take(lines.chain).reversal(lines.backwards)]
    first = np.minimum.reduceat(lines.chain, lines.starts[:-1])
    return Joined(lines.joined(curves).straightened(), first, lines.of_chains, order)
