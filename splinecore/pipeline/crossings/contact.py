"""Whether two segments meet anywhere but at a node that joins them."""

import numpy as np

from ...batch import ragged
from ...batch.capsules import BLOCK, Budget, Capsules
from ...batch.curves import LINE, Curves
from ...batch.plane import TINY, cross, dot, norm, unit
from ...batch.ragged import Array

FLAT = 1 / 8  # of the clearance: a part that bulges less counts as its chord
SHORT = 2.0  # clearances: segments with no more than this between them are neighbours
POINT = 1e-4  # clearances: nothing is shorter
WEDGE = 2e-3  # radians; rounding turns a handle by less
MOST_HALVINGS = 40


def _halves(cubics: Array) -> Array:
    """Return (4, 2, m)."""
    a, b, c = (cubics[:-1] + cubics[1:]) / 2
    ab, bc = (a + b) / 2, (b + c) / 2
    middle = (ab + bc) / 2
    return np.array([[cubics[0], middle], [a, bc], [ab, c], [middle, cubics[3]]])


def _part_at_once(a: Array, b: Array, point: Array) -> Array:
    """Mark the cubics, both starting at one node, that a line through it keeps apart."""
    u, v = a[1:] - a[0], b[1:] - b[0]
    u_length, v_length = norm(u), norm(v)
    normal = unit(u[2]) - unit(v[2])
    margin = WEDGE * norm(normal) + 1e-9
    noise = 1e-2 * point  # a retracted handle has no direction
    apart = (dot(u, normal) >= margin * u_length - noise) & (
        dot(v, normal) <= noise - margin * v_length
    )
    return apart.all(axis=0) | (np.minimum(u_length.max(axis=0), v_length.max(axis=0)) <= point)


def _straddles(one: Capsules, other: Capsules) -> Array:
    """Mark where the ends of `one` lie clear of the strip round `other`, on opposite sides."""
    axis = unit(other.end - other.start)
    first, last = cross(axis, one.start - other.start), cross(axis, one.end - other.start)
    return (first * last < 0) & (np.minimum(np.abs(first), np.abs(last)) > other.radius)


def has_loop(cubics: Array) -> Array:
    """B(s) = B(t) gives the sum and the product of s and t."""
    c, b, a = (k * np.diff(cubics, n, axis=0)[0] for n, k in ((1, 3), (2, 3), (3, 1)))
    area = cross(a, b)
    planar = np.abs(area) > 1e-9 * (dot(a, a) + dot(b, b) + dot(c, c))
    total = -cross(a, c) / np.where(planar, area, np.inf)
    product = total**2 + dot(b * total + c, a) / np.where(planar, dot(a, a) + TINY, np.inf)
    spread = np.sqrt(np.maximum(total**2 - 4 * product, 0))
    return planar & (spread > 0) & (spread < 1 - 1e-6) & (np.abs(total - 1) + spread <= 1)


class Segments:
    """Chains, and the nodes that join their segments. Both have a `clearance` per chain."""

    def __init__(self, curves: Curves, clearance: Array, ends: Array) -> None:
        """`ends` is (2, chains): numbers below zero, alike where chains join each other."""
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

    def meet(self, pairs: Array, share: float, budget: Budget) -> Array:
        """Mark the (2, m) pairs that come within this share of their clearance.

        Near a node that joins them they are close in any case, so there they have to cross.
        """
        clearance = self.clearance[pairs].min(axis=0)
        nodes = self.nodes[:, pairs]
        joins = nodes[:, None, 0] == nodes[None, :, 1]  # (end of one, end of the other, m)
        reach = clearance * np.where(joins.any(axis=(0, 1)), POINT, share)
        hits = np.zeros(len(reach), bool)
        a, b = (self.curves.cubics.take(side, axis=1) for side in pairs)
        joins &= norm(a[::3, None] - b[None, ::3]) <= POINT * clearance
        stack = [(np.arange(len(reach)), a, b, joins, MOST_HALVINGS)]
        while stack and not budget.spent:
            pair, a, b, joins, halvings = stack.pop()
            budget.left -= len(pair)
            open_ = ~hits[pair]
            for i, j in ((0, 0), (0, 1), (1, 0), (1, 1)):
                some = np.flatnonzero(joins[i, j] & open_)
                away = a[:: 1 - 2 * i, some], b[:: 1 - 2 * j, some]
                open_[some] = ~_part_at_once(*away, POINT * clearance[pair[some]])
            pair, a, b, joins = (x[..., open_] for x in (pair, a, b, joins))
            one, other = Capsules.of_cubics(a), Capsules.of_cubics(b)
            gap, bulge = one.chord_distance(other), one.radius + other.radius
            flat = (bulge <= FLAT * clearance[pair]) | (halvings == 0)
            free = ~joins.any(axis=(0, 1))
            sure = free & (
                (gap + bulge <= reach[pair]) | _straddles(one, other) & _straddles(other, one)
            )
            hits[pair[sure | flat & (gap <= reach[pair])]] = True
            doubtful = np.flatnonzero(~hits[pair] & (gap <= reach[pair] + bulge) & ~flat)
            for block in ragged.slices(np.full(len(doubtful), 4), BLOCK):
                some = doubtful[block]
                a_parts = np.repeat(_halves(a[:, some]), 2, axis=1).reshape(4, -1)
                b_parts = np.tile(_halves(b[:, some]), (1, 2, 1)).reshape(4, -1)
                # Only the halves at a joining node keep it.
                kept = joins[:, :, None, some] & np.eye(4, dtype=bool).reshape(2, 2, 4, 1)
                parts = np.tile(pair[some], 4), a_parts, b_parts, kept.reshape(2, 2, -1)
                stack.append((*parts, halvings - 1))
        return hits
