"""Which segments come near each other, found in trees of capsules.

A capsule is the region within a radius of a chord. Unlike a box, it fits a slanting or gently
bent curve closely, so the search tells parallel lines apart early.

Trees that follow the chains are quick to make, and serve most drawings. Among many close, bent
lines their capsules all overlap. So a search that takes too long starts again with thin parts of
the segments, in trees that unite what lies side by side.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from . import ragged
from .columns import Columns
from .cubics import bow
from .curves import LINE, Curves
from .places import divided
from .plane import TINY, bounds, clip, dot, segment_distance
from .polylines import edge_counts
from .ragged import Array

BLOCK = 1 << 13  # pairs that are tested at a time
_WORK_PER_SEGMENT = 300  # tests of pairs that each segment adds to a search's budget
_LEAST_WORK = 15_000_000
_FIRST_WORK_PER_SEGMENT, _LEAST_FIRST_WORK = 50, 100_000
_THIN = 12  # multiples of the search's reach by which a thin part may bulge from its chord
_PARTS_PER_SEGMENT, _LEAST_PARTS = 3, 100_000  # limit the parts that thin cutting may add
_ONE, _OTHER = np.triu_indices(4, 1)
_BULK_OF_LENGTH = 0.1  # a capsule's bulk is its radius plus this share of its length


class Budget:
    """Limits the pairs that a search tests, since n tangled segments make n² near pairs."""

    def __init__(self, segments: int) -> None:
        self.left = _LEAST_WORK + _WORK_PER_SEGMENT * segments

    @classmethod
    def first_try(cls, segments: int, sought: int) -> Budget:
        """Return the smaller budget for trees that follow the chains, with `sought` queries."""
        budget = cls(0)
        budget.left = _LEAST_FIRST_WORK + _FIRST_WORK_PER_SEGMENT * sought + 2 * segments
        return budget

    @property
    def spent(self) -> bool:
        return self.left < 0


def _chord_distance(x: Array, y: Array, ux: Array, uy: Array, vx: Array, vy: Array) -> Array:
    """Return the distance between chord u, from the origin, and chord v, from (x, y)."""
    uu, vv = ux * ux + uy * uy + TINY, vx * vx + vy * vy + TINY
    uv, area = ux * vx + uy * vy, ux * vy - uy * vx
    area[area == 0] = np.inf
    # Start where u is nearest to the line of v, then project onto v and back onto u.
    s = clip((x * vy - y * vx) / area, 0, 1)
    t = clip((s * uv - (x * vx + y * vy)) / vv, 0, 1)
    s = clip((t * uv + (x * ux + y * uy)) / uu, 0, 1)
    x, y = x + t * vx - s * ux, y + t * vy - s * uy
    return np.sqrt(x * x + y * y)


class Capsules(Columns):
    start: Array
    end: Array
    radius: Array

    @classmethod
    def of_cubics(cls, cubics: Array) -> Capsules:
        """Enclose cubics, which stray from their chord by at most ¾ as much as a handle does."""
        return cls(cubics[0], cubics[3], 0.75 * bow(cubics))

    @classmethod
    def of(cls, curves: Curves) -> Capsules:
        radius, bent = np.zeros(len(curves.kinds)), np.flatnonzero(curves.kinds != LINE)
        radius[bent] = cls.of_cubics(curves.cubics.take(bent, axis=1)).radius
        return cls(curves.cubics[0], curves.cubics[3], radius)

    def chord_distance(self, other: Capsules) -> Array:
        u, v, w = self.end - self.start, other.end - other.start, other.start - self.start
        return _chord_distance(w.real, w.imag, u.real, u.imag, v.real, v.imag)

    def around(self, other: Capsules, in_a_row: bool = False) -> Capsules:
        """Return a capsule round each pair, on the chord between its two furthest ends.

        If the two are `in_a_row`, the chord runs from this one's start to the other's end.
        """
        start, end = self.start, other.end
        ends = np.array([self.end, other.start, start, end][: 2 if in_a_row else 4])
        if not in_a_row:
            spans = ends[_ONE] - ends[_OTHER]
            longest, column = dot(spans, spans).argmax(axis=0), np.arange(ends.shape[1])
            start, end = ends[_ONE[longest], column], ends[_OTHER[longest], column]
        away = segment_distance(ends - start, end - start)
        own, others = away[::2].max(axis=0), away[1::2].max(axis=0)
        return Capsules(start, end, np.maximum(own + self.radius, others + other.radius))


def _halving_order(points: Array, counts: Array) -> Array:
    """Order each group so that every block of 2^k points is halved across its longer side."""
    order, place = np.arange(len(points)), ragged.ranges(0, counts)
    levels = int(counts.max(initial=1) - 1).bit_length()
    if levels < 2:
        return order
    ranks = np.argsort(np.argsort([points.real, points.imag]))
    for level in range(levels, 1, -1):
        begins = (place & ((1 << level) - 1)) == 0
        block, starts = np.cumsum(begins, dtype=np.int64) - 1, np.flatnonzero(begins)
        low, high = bounds(points[order], np.append(starts, len(points)))
        upright = ((high - low).imag > (high - low).real).astype(np.intp)
        order = order[np.argsort(block * len(points) + ranks[upright[block], order])]
    return order


def thin_counts(curves: Curves, reach: Array, segments: int) -> Array:
    """Return how many thin parts each segment needs. The input's `segments` limit the total."""
    added = edge_counts(curves, _THIN * reach) - 1
    share = min((_LEAST_PARTS + _PARTS_PER_SEGMENT * segments) / max(added.sum(), 1), 1)
    return 1 + (added * share).astype(np.intp)


class Forest:
    """Binary trees over capsules. The first nodes are the leaves, in the order given."""

    def __init__(self, leaves: Capsules) -> None:
        self.leaves = self.size = len(leaves.radius)
        self.capsules = Capsules(*(np.concatenate([field, field]) for field in leaves))
        self.children = np.zeros((2, 2 * self.size), np.intp)
        self._levels: list[slice] = []

    def grow(self, nodes: Array, counts: Array, in_a_row: bool = False) -> Array:
        """Unite each group of these nodes, neighbours first, and return the roots."""
        for _ in range(int(counts.max(initial=1) - 1).bit_length()):
            halves = (counts + 1) >> 1
            group = ragged.owners(halves)
            left = ragged.offsets(counts)[group] + 2 * ragged.ranges(0, halves)
            paired = left + 1 < np.cumsum(counts)[group]
            level = slice(self.size, self.size + int(paired.sum()))
            self.children[:, level] = a, b = nodes[ragged.windows(left[paired], 2)]
            united = self.capsules.take(a).around(self.capsules.take(b), in_a_row)
            for field, new in zip(self.capsules, united):
                field[level] = new
            nodes, counts, self.size = nodes[left], halves, level.stop
            nodes[paired] = np.arange(level.start, level.stop)
            self._levels.append(level)
        return nodes

    def plant(self, counts: Array, group: Array, side_by_side: bool) -> Array:
        """Make a tree for each group of chains, in ascending order, and return the roots."""
        if side_by_side:
            nodes, group = np.arange(self.leaves), group.repeat(counts)
        else:
            nodes = self.grow(np.arange(self.leaves), counts, in_a_row=True)
        sizes = np.unique(group, return_counts=True)[1]
        middle = self.capsules.start[nodes] + self.capsules.end[nodes]
        order = np.argsort(group, kind="stable")
        return self.grow(nodes[order[_halving_order(middle[order], sizes)]], sizes)

    def gathered(self, values: Array, unite: Callable[[Array, Array], Array]) -> Array:
        """Return a value for every node, from those of the leaves."""
        values = np.concatenate([values, values])
        for level in self._levels:
            values[level] = unite(*values[self.children[:, level]])
        return values

    def near(
        self,
        roots: tuple[Array, Array],
        reach: Array,
        budget: Budget,
        wanted: Callable[[Array, Array], Array] | None = None,
    ) -> Iterator[Array]:
        """Yield (2, m) pairs of leaves, one from each tree of a pair, that may be within `reach`.

        `reach` has a value per leaf, and the larger counts. A root paired with itself gives each
        pair of different leaves once. Branches are followed only where `wanted` marks them.
        """
        reach, stack = self.gathered(reach, np.maximum), [np.stack(roots)]
        start, end, radius = (field[: self.size] for field in self.capsules)
        chord = end - start
        table = np.column_stack(
            [start.real, start.imag, chord.real, chord.imag, radius, reach[: self.size]]
        )
        bulk = radius + _BULK_OF_LENGTH * np.sqrt(dot(chord, chord))
        bulk[: self.leaves] = -1
        found: list[Array] = []
        while stack and not budget.spent:
            pairs = stack.pop()
            if pairs.shape[1] > BLOCK:
                stack += np.array_split(pairs, -(-pairs.shape[1] // BLOCK), axis=1)
                continue
            budget.left -= pairs.shape[1]
            a, b = pairs.compress(wanted(*pairs), axis=1) if wanted else pairs
            left, right = self.children.take(a[(a == b) & (a >= self.leaves)], axis=1)
            one, other = table.take(a, axis=0).T, table.take(b, axis=0).T
            chords = np.array([*one[2:4], *other[2:4]])
            gap = _chord_distance(other[0] - one[0], other[1] - one[1], *chords)
            close = (gap <= one[4] + other[4] + np.maximum(one[5], other[5])) & (a != b)
            done = np.maximum(a, b) < self.leaves
            found.append(np.array([a, b]).compress(close & done, axis=1))
            onward = np.flatnonzero(close > done)
            a, b = a[onward], b[onward]
            first = bulk[a] >= bulk[b]
            a = np.where(first, self.children.take(a, axis=1), a)
            b = np.where(first, b, self.children.take(b, axis=1))
            if a.size or len(left):
                both = [*a, left, left, right, *b, left, right, right]
                stack.append(np.concatenate(both).reshape(2, -1))
            if not stack or budget.spent or sum(part.size for part in found) > BLOCK:
                yield np.concatenate(found, axis=1)
                found = []


def neighbours(
    curves: Curves, group: Array, reach: float, budget: Budget | None = None
) -> Iterator[Array]:
    """Yield (2, m) segments of one group of chains that may be within `reach`, both ways round.

    A pair may come more than once. Some are missing if the `budget` is spent in the end.
    """
    segments = len(curves.kinds)
    counts, allowed = np.ones(segments, np.intp), Budget.first_try(segments, segments)
    for side_by_side in (False, True):
        if side_by_side:
            counts = thin_counts(curves, np.full(len(curves), reach), segments)
            curves, allowed = divided(curves, counts), budget or Budget(segments)
        forest, whole = Forest(Capsules.of(curves)), ragged.owners(counts)
        roots = forest.plant(curves.counts, group, side_by_side)
        for parts in forest.near((roots, roots), np.full(forest.leaves, reach), allowed):
            pairs = whole[parts].compress(np.not_equal(*whole[parts]), axis=1)
            yield np.concatenate([pairs, pairs[::-1]], axis=1)
        if not allowed.spent:
            break
