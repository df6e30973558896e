"""Whether two segments meet anywhere but at a node that joins them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geometry.capsules import BLOCK, Budget, Capsules
from ...geometry.cubics import bow, halves, has_loop
from ...geometry.curves import LINE, Curves
from ...geometry.plane import ROUNDOFF, clip, cross, dot, norm, unit
from ...geometry.ragged import Array
from ..borders import CELL

FLAT = 1 / 8  # clearances: a part that bulges less counts as its chord
SHORT = 2.0  # clearances: segments with no more than this between them are neighbours
POINT = 1e-4  # clearances: anything shorter counts as a point
RETRACTED = 1e-2  # share of POINT: a shorter handle has no direction
WEDGE = 2e-3  # radians: the angle that has to part two curves at a node; rounding turns less
MOST_HALVINGS = 40


def _part_at_once(a: Array, b: Array, point: Array) -> Array:
    """Mark the cubics, both starting at one node, that a line through it keeps apart."""
    u, v = a[1:] - a[0], b[1:] - b[0]
    u_length, v_length = norm(u), norm(v)
    normal = unit(u[2]) - unit(v[2])
    margin = WEDGE * norm(normal) + ROUNDOFF
    noise = RETRACTED * point
    apart = dot(u, normal) >= margin * u_length - noise
    apart &= dot(v, normal) <= noise - margin * v_length
    return apart.all(axis=0) | (np.minimum(u_length.max(axis=0), v_length.max(axis=0)) <= point)


def tangent_at_a_node(cubics: Array) -> Array:
    """Mark the (4, 2, m) pairs that leave one node along one line, the same way.

    They touch there by design, so only a true crossing counts against them.
    """
    nodes, ways = cubics[::3], unit(cubics[1:3] - cubics[::3])
    together = norm(nodes[:, None, 0] - nodes[None, :, 1]) <= CELL
    together &= (norm(ways[:, None, 0] - ways[None, :, 1]) <= 2 * WEDGE) & (ways[:, None, 0] != 0)
    return together.any(axis=(0, 1)) & (bow(cubics).max(axis=0) > CELL)


class _PartPairs(NamedTuple):
    """Pairs of parts of segments. Unlike in `Columns`, the pairs lie along the last axis."""

    pair: Array
    a: Array
    b: Array
    joins: Array  # (end of a, end of b, m) whether those two ends are one node

    def take(self, index: Array) -> _PartPairs:
        return _PartPairs(*(field.take(index, axis=-1) for field in self))

    def part_at_once(self, point: Array) -> Array:
        marks = np.zeros(len(point), bool)
        for i, j in np.argwhere(self.joins.any(axis=2)).tolist():
            some = np.flatnonzero(self.joins[i, j])
            a, b = self.a.take(some, axis=1)[:: 1 - 2 * i], self.b.take(some, axis=1)[:: 1 - 2 * j]
            marks[some] |= _part_at_once(a, b, point[some])
        return marks

    def halved(self) -> _PartPairs:
        a = np.repeat(halves(self.a), 2, axis=1).reshape(4, -1)
        b = np.tile(halves(self.b), (1, 2, 1)).reshape(4, -1)
        # Only the two halves at a joining node keep it.
        joins = self.joins[:, :, None] & np.eye(4, dtype=bool).reshape(2, 2, 4, 1)
        return _PartPairs(np.tile(self.pair, 4), a, b, joins.reshape(2, 2, -1))


def _straddles(one: Capsules, other: Capsules) -> Array:
    """Mark where the ends of `one` lie clear of the strip round `other`, on opposite sides."""
    axis = unit(other.end - other.start)
    first, last = cross(axis, one.start - other.start), cross(axis, one.end - other.start)
    return (first * last < 0) & (np.minimum(np.abs(first), np.abs(last)) > other.radius)


class Segments:
    """The segments of chains, each with its clearance and a number for the node at each end."""

    def __init__(self, curves: Curves, clearance: Array, ends: Array) -> None:
        """`clearance` is per chain. `ends` has (2, chains) negative numbers, equal at a joint."""
        self.curves, self.clearance = curves, clearance[curves.chain]
        self.capsules = Capsules.of(curves)
        length = norm(self.capsules.end - self.capsules.start) + self.capsules.radius
        steps = length > SHORT * self.clearance
        passed = np.cumsum(steps) + curves.chain + 1
        self.nodes = np.stack([passed - steps, passed])
        own = np.stack([self.nodes[0, curves.starts[:-1]], self.nodes[1, curves.starts[1:] - 1]])
        names = np.arange(passed[-1] + 1)
        names[own] = ends
        self.nodes = names[self.nodes]

    def loops(self, segments: Array) -> Array:
        marks = self.curves.kinds[segments] != LINE
        marks[marks] = has_loop(self.curves.cubics.take(segments[marks], axis=1))
        return marks

    def meet(self, pairs: Array, share: float, budget: Budget, only: Array | None = None) -> Array:
        """Mark the (2, m) pairs that come within this share of their clearance.

        If `only` is given, just those (4, 2, m) parts of the segments are tested.
        Towards a node that joins them, the clearance narrows to a wedge.
        """
        clearance, nodes = self.clearance[pairs].min(axis=0), self.nodes[:, pairs]
        whole = self.curves.cubics.take(pairs, axis=1)
        a, b = (whole if only is None else only).swapaxes(0, 1)
        joins = nodes[:, None, 0] == nodes[None, :, 1]  # (end of a, end of b, m)
        joints, apart = whole[::3, 0], np.where(joins.any(axis=1), 0, np.inf)
        joins &= norm(a[::3, None] - b[None, ::3]) <= POINT * clearance
        hits, kiss = np.zeros(len(clearance), bool), tangent_at_a_node(whole)
        stack = [(_PartPairs(np.arange(len(hits)), a, b, joins), MOST_HALVINGS)]
        while stack and not budget.spent:
            parts, halvings = stack.pop()
            budget.left -= len(parts.pair)
            settled = hits[parts.pair] | parts.part_at_once(POINT * clearance[parts.pair])
            if settled.all():
                continue
            parts = parts.take(np.flatnonzero(~settled))
            pair, own = parts.pair, clearance[parts.pair]
            away = (norm(parts.a[::3, None] - joints[:, pair]) + apart[:, pair]).min(axis=(0, 1))
            reach = share * clip(2 * WEDGE * (away - SHORT * own), POINT * own, own)
            one, other = Capsules.of_cubics(parts.a), Capsules.of_cubics(parts.b)
            gap, bulge = one.chord_distance(other), one.radius + other.radius
            flat = (bulge <= FLAT * own) | (halvings == 0)
            sure = (gap + bulge <= reach) & ~kiss[pair]
            sure |= _straddles(one, other) & _straddles(other, one)
            touch = flat & (gap <= reach) & ~kiss[pair]
            hits[pair[(sure & ~parts.joins.any(axis=(0, 1))) | touch]] = True
            doubtful = np.flatnonzero(~hits[pair] & (gap <= reach + bulge) & ~flat)
            for first in range(0, len(doubtful), BLOCK // 4):
                some = parts.take(doubtful[first : first + BLOCK // 4])
                stack.append((some.halved(), halvings - 1))
        return hits
